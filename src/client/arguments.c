#include "arguments.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "memory.h"
#include "protocol/text.h"
#include "unquoted.h"

#define SEPARATORS " \t,"

enum {
    BOX_NUMBERS = 4,
};

struct argument *arguments_create(size_t count)
{
    return allocated_or_exit(calloc(count + 1, sizeof(struct argument)));
}

void arguments_destroy(struct argument *arguments)
{
    for (struct argument *argument = arguments; argument->line; argument++) {
        free(argument->line);
        free(argument->shown_path);
    }
    free(arguments);
}

static struct text first_word(const char *line)
{
    line += strspn(line, SEPARATORS);
    return (struct text){line, strcspn(line, SEPARATORS)};
}

/* Takes the last word off the text, with the separators on both sides of it. */
static struct text take_last_word(struct text *text)
{
    struct text word = {text->bytes, 0};
    for (; text->length > 0; text->length--) {
        const char *at = text->bytes + text->length - 1;
        if (strchr(SEPARATORS, *at))
            continue;
        if (word.length > 0 && word.bytes != at + 1)
            break;
        word = (struct text){at, word.length + 1};
    }
    return word;
}

/* In 'show my photo.jpg 0 0 9 9', the path is what a box and `nearest` leave, less any quotes. */
static struct text path_in(const char *words, const char **placing)
{
    struct text path = text_of(words);
    struct text rest = path;
    size_t numbers = 0;
    if (access(words, F_OK) != 0) {
        if (word_is(take_last_word(&rest), "nearest") && rest.length > 0)
            path = rest;
        for (rest = path; numbers < BOX_NUMBERS && rest.length > 0; numbers++) {
            struct text word = take_last_word(&rest);
            if (word.length == 0 || strspn(word.bytes, "0123456789+-.eE%") < word.length)
                break;
        }
        path = numbers == BOX_NUMBERS && rest.length > 0 ? rest : path;
        while (path.length > 0 && strchr(SEPARATORS, path.bytes[path.length - 1]))
            path.length--;
    }
    *placing = words + path.length;
    bool is_quoted =
        path.length >= 2 && strchr("'\"", *words) && words[path.length - 1] == words[0];
    return is_quoted ? (struct text){words + 1, path.length - 2} : path;
}

/* `placing` is the words that follow the path. */
static struct argument show_of(struct text path, const char *placing)
{
    struct argument show = {.shown_path = allocated_or_exit(strndup(path.bytes, path.length))};
    struct text first = first_word(placing);
    bool has_box = first.length > 0 && !word_is(first, "nearest");
    if (asprintf(&show.line, "image %s%s", has_box ? "" : "0 0 100% 100% ", placing) < 0)
        exit_out_of_memory();
    return show;
}

static struct argument from_line(const char *line)
{
    struct text name = first_word(line);
    if (!word_is(name, "show"))
        return (struct argument){allocated_or_exit(strdup(line)), NULL};
    const char *placing = name.bytes + name.length;
    struct text path = path_in(placing + strspn(placing, " \t"), &placing);
    return show_of(path, placing);
}

static struct argument from_words(char **words)
{
    struct buffer line = {0};
    struct argument argument =
        word_is(text_of(words[0]), "show") && words[1]
            ? show_of(text_of(words[1]), words[2] ? unquoted_join(words + 2, &line) : "")
            : from_line(unquoted_join(words, &line));
    buffer_release(&line);
    return argument;
}

/* A line end in a variable's text could start a further command. `textbox` has them replaced. */
static bool check_line_ends(char **words, size_t start, struct problem *problem)
{
    for (size_t i = 0; words[i]; i++) {
        if (strpbrk(words[i], "\r\n") &&
            !word_is(first_word(words[i < start ? i : start]), "textbox"))
            return problem_set(problem,
                               "argument %zu holds a line end; give each command as its own "
                               "argument, or use textbox for lines of text",
                               i + 1);
    }
    return true;
}

static bool check_shows(struct invocation *invocation, struct problem *problem)
{
    bool reads_stdin = invocation->script_name && strcmp(invocation->script_name, "-") == 0;
    for (const struct argument *argument = invocation->arguments; argument->line; argument++) {
        const char *path = argument->shown_path;
        if (!path)
            continue;
        if (!*path)
            return problem_set(problem, "show needs a file, or - for standard input; see --help");
        if (reads_stdin && strcmp(path, "-") == 0)
            return problem_set(problem,
                               "%s cannot both read standard input; give one of them a file",
                               invocation->shows ? "two shows" : "-f and show");
        reads_stdin |= strcmp(path, "-") == 0;
        invocation->shows = true;
    }
    return true;
}

bool arguments_parse(struct invocation *invocation, char **words, struct problem *problem)
{
    size_t start = unquoted_start(words);
    if (!check_line_ends(words, start, problem))
        return false;
    for (size_t i = 0; i < start; i++)
        invocation->arguments[i] = from_line(words[i]);
    if (words[start])
        invocation->arguments[start] = from_words(words + start);
    return check_shows(invocation, problem);
}
