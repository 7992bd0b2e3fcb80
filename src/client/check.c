#include "invocation.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>

#include "script.h"

static bool check_end(const struct script *script)
{
    const struct parser *parser = &script->parser;
    if (parser_open_image(parser) != 0)
        script_report(script, parser_open_image(parser), 0,
                      "the picture never ends; finish it with a line 'end'");
    else if (parser->frame_has_drawing)
        script_report(script, parser->session.frame_line, 0,
                      "this frame is never presented; end it with present");
    else
        return true;
    return false;
}

static int check_lines(struct script *script)
{
    const struct parser *parser = &script->parser;
    int status = EXIT_SUCCESS;
    struct text text;
    for (enum script_step step; (step = script_next(script, &text)) != SCRIPT_ENDED;) {
        if (step == SCRIPT_NEEDS_INPUT) {
            poll(&(struct pollfd){script->invocation->script_fd, POLLIN, 0}, 1, -1);
            if (!script_read(script))
                return EXIT_USAGE_OR_NO_DAEMON;
        } else if (step == SCRIPT_HELP) {
            const struct buffer *reply = &parser->scratch.reply;
            fwrite(buffer_data(reply), 1, buffer_length(reply) - strlen("ok\n"), stdout);
        } else if (step == SCRIPT_ERROR) {
            script_report(script, parser->problem_line, 0, parser->problem.message);
            status = EXIT_COMMAND_FAILED;
            if (parser->stops_on_error)
                return status;
        }
    }
    return check_end(script) ? status : EXIT_COMMAND_FAILED;
}

int check_invocation(const struct invocation *invocation)
{
    struct script script;
    script_start(&script, invocation, true);
    script.parser.stops_on_error = invocation->stops_on_error;
    int status = check_lines(&script);
    script_finish(&script);
    return status;
}
