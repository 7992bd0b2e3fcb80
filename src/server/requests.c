#include "requests.h"

#include "font_waits.h"
#include "panel.h"
#include "status.h"
#include "waits.h"

static uint64_t time_after(uint64_t nanoseconds)
{
    return nanoseconds == FOREVER ? FOREVER : loop_now() + nanoseconds;
}

/* The requests that cannot fail. */
static void change_state(struct client *client, const struct request *request)
{
    switch (request->kind) {
    case REQUEST_FRAME:
        context_open_frame(client->context);
        break;
    case REQUEST_PRESENT:
        context_present(client->context, client->session.output);
        break;
    case REQUEST_SLEEP:
        client->wait = wait_until(time_after(request->nanoseconds));
        break;
    case REQUEST_WAIT_PRESS:
        client->wait = wait_for_input((request->wait.takes_key ? NEWS_KEY : 0) |
                                          (request->wait.takes_click ? NEWS_CLICK : 0),
                                      time_after(request->wait.nanoseconds));
        break;
    case REQUEST_SYNC:
        client->wait =
            wait_for_sync(client->shared->display, renderer_sync(client->shared->renderer));
        break;
    case REQUEST_QUIT:
        client->topics = 0;
        client->has_quit = true;
        break;
    case REQUEST_CANCEL_ON_CLOSE:
        client->cancels_on_close = request->on;
        break;
    case REQUEST_STOP_ON_ERROR:
        client->stops_on_error = request->on;
        break;
    case REQUEST_SUBSCRIBE:
        client->topics |= request->topics;
        break;
    case REQUEST_UNSUBSCRIBE:
        client->topics = 0;
        break;
    default:
        break;
    }
}

/* The requests that can only run out of memory, and those that cannot fail. */
static bool answer(struct client *client, const struct request *request, struct buffer *reply)
{
    switch (request->kind) {
    case REQUEST_PICTURE:
        return picture_answer(&client->wait, client->shared->renderer, client->session.output,
                              request->picture, &client->shared->replies, reply);
    case REQUEST_FONT:
        return wait_for_font(&client->wait, &client->session, request->name);
    case REQUEST_STEPS:
        return wait_for_steps(&client->wait, request->steps);
    case REQUEST_INFO:
        return status_info(client, reply);
    case REQUEST_STATS:
        return status_stats(client, reply);
    case REQUEST_OUTPUTS:
        return status_outputs(client, reply);
    default:
        change_state(client, request);
        return true;
    }
}

bool request_carry_out(struct client *client, const struct request *request, struct buffer *reply,
                       struct problem *problem)
{
    switch (request->kind) {
    case REQUEST_OUTPUT:
        return panel_choose_output(client, request->name, problem);
    case REQUEST_PANEL:
        return panel_carry_out(client, &request->panel, reply, problem);
    case REQUEST_RATE:
        return context_set_rate(client->context, client->session.output, request->rate, problem);
    case REQUEST_WAIT_TEXT:
        return wait_for_typing(&client->wait, &client->shared->typed_lines,
                               time_after(request->wait.nanoseconds), reply, problem);
    case REQUEST_CURSOR:
        return renderer_show_cursor(client->shared->renderer, request->on, problem);
    default:
        return answer(client, request, reply) || problem_out_of_memory(problem);
    }
}
