#include "derive/checkpoint.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json.h"
#include "base/json_write.h"
#include "base/limits.h"
#include "base/memory.h"

static const char OPENING[] = "{\"format\": \"" RS_CHECKPOINT_FORMAT "\"";

static rs_status get_real(double *value, const rs_json *json, const char *key, rs_error *error) {
    const cJSON *node = rs_json_member(json->root, key);
    rs_number number;
    rs_number_init(&number);
    const rs_status status = node ? rs_json_number(&number, json, node, key, error) : RS_OK;
    *value = node ? rs_number_get_d(&number) : INFINITY;
    rs_number_clear(&number);
    return status;
}

static bool parse_plan(rs_plan *plan, const rs_json *json) {
    const cJSON *root = json->root;
    const char *format = "", *fingerprint = "", *solver = "";
    *plan = (rs_plan){.shards = 1};
    const bool failed =
        rs_json_get_string(&format, json, root, "format", NULL) ||
        rs_json_get_string(&fingerprint, json, root, "recipe", NULL) ||
        rs_json_get_string(&solver, json, root, "solver", NULL) ||
        rs_json_get_int(&plan->seed, json, root, "seed", INT_MIN, INT_MAX, NULL) ||
        rs_json_get_int(&plan->digits, json, root, "digits", 1, RS_MAX_DIGITS, NULL) ||
        rs_json_get_int(&plan->shards, json, root, "shards", 1, RS_MAX_SHARDS, NULL) ||
        rs_json_get_int(&plan->shard, json, root, "shard", 0, plan->shards - 1, NULL) ||
        rs_json_get_int(&plan->first_start, json, root, "first_start", 0, RS_MAX_STARTS, NULL) ||
        rs_json_get_int(&plan->starts, json, root, "starts", 0, RS_MAX_STARTS, NULL);
    snprintf(plan->fingerprint, sizeof plan->fingerprint, "%s", fingerprint);
    plan->solver = rs_solver_named(solver);
    /* Earlier releases called that solver "lm", and did not write this key. */
    if (plan->solver == RS_SOLVER_LM && !rs_json_member(root, "constrained"))
        plan->solver = RS_SOLVER_LM_PENALTY;
    return !failed && strcmp(format, RS_CHECKPOINT_FORMAT) == 0;
}

static bool parse_record(rs_search_log *log, const rs_json *json) {
    rs_start start = {.number = -1};
    const char *outcome = "", *table = NULL, *reason = NULL, *state = NULL;
    if (rs_json_get_int(&start.number, json, json->root, "start", 0, 2 * RS_MAX_STARTS, NULL) ||
        rs_json_get_string(&outcome, json, json->root, "outcome", NULL) ||
        rs_json_get_string(&table, json, json->root, "table", NULL) ||
        rs_json_get_string(&reason, json, json->root, "reason", NULL) ||
        rs_json_get_string(&state, json, json->root, "state", NULL) ||
        get_real(&start.excess, json, "excess", NULL) ||
        get_real(&start.residual, json, "residual", NULL) ||
        get_real(&start.score, json, "score", NULL))
        return false;
    while (start.outcome < RS_START_OUTCOMES &&
           strcmp(outcome, rs_outcome_name(start.outcome)) != 0)
        start.outcome++;
    if (start.number < 0 || start.outcome == RS_START_OUTCOMES ||
        (start.outcome == RS_START_FOUND) != (table != NULL))
        return false;
    start.reason = rs_copy_string(reason);
    rs_search_log_insert(log, (rs_record){start, rs_copy_string(table), rs_copy_string(state)});
    return true;
}

/* Each run writes its plan first. A later run may ask for other starts, but nothing else. */
static bool parse_line(rs_search_log *log, const char *line, bool first) {
    rs_json json;
    bool sound = rs_json_parse(&json, line, "", NULL) == RS_OK;
    if (sound && (first || rs_json_member(json.root, "format"))) {
        rs_plan plan;
        sound = parse_plan(&plan, &json) &&
                (first || (!rs_plan_conflict(&plan, &log->plan) && plan.shard == log->plan.shard));
        log->plan = plan;
    } else if (sound) {
        sound = parse_record(log, &json);
    }
    rs_json_clear(&json);
    return sound;
}

/* `whole` gets the length of the complete lines. */
static rs_status read_lines(rs_search_log *log, off_t *whole, FILE *file, const char *path,
                            rs_error *error) {
    char opening[sizeof OPENING] = "";
    const size_t seen = fread(opening, 1, sizeof OPENING - 1, file);
    if (ferror(file) || fseek(file, 0, SEEK_SET) != 0)
        return rs_fail_errno(error, path, "cannot read");
    if (memcmp(opening, OPENING, seen) != 0)
        return rs_fail(error, RS_BAD_INPUT, "%s:1: not a checkpoint of the format %s", path,
                       RS_CHECKPOINT_FORMAT);
    char *line = NULL;
    size_t room = 0;
    ssize_t length;
    rs_status status = RS_OK;
    for (int number = 1;
         status == RS_OK && (length = getline(&line, &room, file)) > 0 && line[length - 1] == '\n';
         number++) {
        if (!parse_line(log, line, number == 1))
            status = rs_fail(error, RS_BAD_INPUT,
                             "%s:%d: this line is damaged or from another search; without it, a "
                             "resumed search runs its start again",
                             path, number);
        *whole += length;
    }
    free(line);
    return status;
}

rs_status rs_checkpoint_read(rs_search_log *log, const char *path, rs_error *error) {
    FILE *file = fopen(path, "r");
    if (!file)
        return rs_fail_errno(error, path, "cannot open");
    off_t whole = 0;
    const rs_status status = read_lines(log, &whole, file, path, error);
    fclose(file);
    if (status == RS_OK && whole == 0)
        return rs_fail(error, RS_BAD_INPUT, "%s:1: the checkpoint is empty", path);
    return status;
}

/* Ends the line's object, writes it and clears its text. */
static rs_status write_line(const rs_checkpoint_file *checkpoint, rs_json_writer *line,
                            bool precious, rs_error *error) {
    rs_json_end(line);
    const bool written = fprintf(checkpoint->file, "%s\n", line->text->data) > 0 &&
                         fflush(checkpoint->file) == 0 &&
                         (!precious || fsync(fileno(checkpoint->file)) == 0);
    const rs_status status =
        written ? RS_OK : rs_fail_errno(error, checkpoint->path, "cannot write");
    rs_text_clear(line->text);
    return status;
}

static rs_status write_plan(const rs_checkpoint_file *checkpoint, const rs_plan *plan,
                            rs_error *error) {
    rs_json_writer line = {.text = &(rs_text){0}};
    rs_json_begin_object(&line, NULL, RS_JSON_INLINE);
    rs_json_put_string(&line, "format", RS_CHECKPOINT_FORMAT);
    rs_json_put_string(&line, "recipe", plan->fingerprint);
    rs_json_put_int(&line, "seed", plan->seed);
    rs_json_put_int(&line, "digits", plan->digits);
    rs_json_put_string(&line, "solver", rs_solver_name(plan->solver));
    if (plan->solver == RS_SOLVER_LM)
        rs_json_put_bool(&line, "constrained", true);
    rs_json_put_int(&line, "shard", plan->shard);
    rs_json_put_int(&line, "shards", plan->shards);
    rs_json_put_int(&line, "first_start", plan->first_start);
    rs_json_put_int(&line, "starts", plan->starts);
    return write_line(checkpoint, &line, true, error);
}

rs_status rs_checkpoint_open(rs_checkpoint_file *checkpoint, rs_search_log *log, const char *path,
                             rs_error *error) {
    *checkpoint = (rs_checkpoint_file){fopen(path, "a+e"), path};
    if (!checkpoint->file)
        return rs_fail_errno(error, path, "cannot open");
    /* Some cluster file systems have no locks; only a lock that is held is a reason to stop. */
    if (flock(fileno(checkpoint->file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return rs_fail(error, RS_IO_ERROR, "%s: another search is using this checkpoint", path);
    rs_plan plan = log->plan;
    off_t whole = 0;
    const rs_status status = read_lines(log, &whole, checkpoint->file, path, error);
    if (status != RS_OK)
        return status;
    if (plan.solver == RS_SOLVER_LM && log->plan.solver == RS_SOLVER_LM_PENALTY)
        plan.solver = RS_SOLVER_LM_PENALTY;
    const char *conflict = rs_plan_conflict(&plan, &log->plan);
    if (conflict || plan.shard != log->plan.shard)
        return rs_fail(error, RS_BAD_INPUT,
                       "%s:1: this checkpoint is of a search with another %s; name a new file",
                       path, conflict ? conflict : "shard");
    log->plan = plan;
    if (ftruncate(fileno(checkpoint->file), whole) != 0 ||
        fseek(checkpoint->file, 0, SEEK_END) != 0)
        return rs_fail_errno(error, path, "cannot write");
    return write_plan(checkpoint, &plan, error);
}

void rs_checkpoint_close(rs_checkpoint_file *checkpoint) {
    if (checkpoint->file)
        fclose(checkpoint->file);
    checkpoint->file = NULL;
}

rs_status rs_checkpoint_append(const rs_checkpoint_file *checkpoint, const rs_record *record,
                               rs_error *error) {
    const rs_start *start = &record->start;
    rs_json_writer line = {.text = &(rs_text){0}};
    rs_json_begin_object(&line, NULL, RS_JSON_INLINE);
    rs_json_put_int(&line, "start", start->number);
    rs_json_put_string(&line, "outcome", rs_outcome_name(start->outcome));
    if (!record->table && isfinite(start->residual))
        rs_json_put_real(&line, "residual", start->residual, 3);
    if (start->outcome == RS_START_OUT_OF_BOUNDS && isfinite(start->excess))
        rs_json_put_real(&line, "excess", start->excess, 3);
    if (record->table)
        rs_json_put_real(&line, "score", start->score, 17);
    const char *const texts[][2] = {
        {"reason", start->reason}, {"table", record->table}, {"state", record->state}};
    for (int k = 0; k < RS_COUNT(texts); k++)
        if (texts[k][1])
            rs_json_put_string(&line, texts[k][0], texts[k][1]);
    return write_line(checkpoint, &line, record->table || record->state, error);
}
