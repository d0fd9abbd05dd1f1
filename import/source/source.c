/* The runs of a file: the file itself, each function as an entry point, and their variants. */
#include "import/source/source.h"

#include <limits.h>

#include "import/source/evaluate.h"
#include "import/source/follow.h"
#include "import/source/forget.h"
#include "import/source/grammars.h"
#include "import/source/names.h"
#include "import/source/paths.h"
#include "import/source/scopes.h"
#include "import/source/types.h"

/* Each bound is a fixed part and a part for each token. */
enum {
    POOL = 700000,
    POOL_PER_TOKEN = 30,
    SHOWN = 500000,
    SHOWN_PER_TOKEN = 20,
    VARIANT_WORK = 700000,
    VARIANT_WORK_PER_TOKEN = 30,
    MAX_VARIANT_DEPTH = 24,
    BUILD_WORK = 3000000, /* steps and bytes, for all builds but the default */
    FUNCTION_POOL = 300000,
    GARBAGE_PER_NODE = 1000, /* bytes */
    LARGEST_CHECKPOINT = 1 << 24
};

typedef struct {
    rs_machine *m;
    const rs_syntax *file;
    rs_scope_list *found;
    long variant_work;
    int entries;
} evaluation;

/* The state between the runs of one series, such as the functions of a file. */
typedef struct {
    rs_arena *saved; /* NULL if a copy would cost more than it saves */
    rs_machine machine;
} checkpoint;

/* Before runs over so many nodes in all. */
static checkpoint checkpoint_for(const rs_machine *m, size_t nodes) {
    const bool pays =
        rs_arena_bytes(m->arena) < FLINT_MIN(nodes * GARBAGE_PER_NODE, LARGEST_CHECKPOINT);
    return (checkpoint){pays ? rs_arena_save(m->arena) : NULL, *m};
}

/* A run takes back its writes, but not its memory. Returning to a checkpoint does. */
static void reclaim(rs_machine *m, checkpoint *c) {
    if (c->saved && rs_arena_bytes(m->arena) > 2 * rs_arena_bytes(c->saved)) {
        rs_arena_restore(m->arena, c->saved);
        c->machine.serial = m->serial;
        c->machine.stamp = m->stamp;
        c->machine.run_number = m->run_number;
        c->machine.pool = m->pool;
        c->machine.show_room = m->show_room;
        *m = c->machine;
    }
}

static bool run_entry(evaluation *e, const rs_entry_point *entry, const rs_choice *forced,
                      int number, int depth);

static const rs_item *parameter_value(rs_machine *m, const rs_item *function,
                                      const rs_syntax *parameter, bool first) {
    const rs_syntax *fallback = RS_INITIAL(parameter);
    if (RS_HAS(m, RS_TYPES_AS_VALUES) && RS_TYPE(parameter)->kind == RS_SYNTAX_TYPE)
        return rs_item_new(m, RS_ITEM_TYPE, parameter->place);
    if (first && function->object->role == RS_ROLE_CLASS && rs_among(parameter->text, "self cls") &&
        RS_HAS(m, RS_EXPLICIT_SELF)) {
        const rs_item *self = rs_record_new(m, parameter->place);
        self->object->base = function->object;
        self->object->type = function->object->type;
        return *parameter->text == 'c' ? rs_record_item(m, function->object) : self;
    }
    if (fallback->numbers && !rs_is_selector(RS_BODY(function->definition), parameter->text)) {
        const rs_item *value = rs_evaluate_bounded(m, fallback);
        if (value->kind == RS_ITEM_NUMBER || rs_item_has_parts(value))
            return value;
    }
    rs_item *unknown = RS_UNKNOWN(m, parameter->place, "%s is a parameter", parameter->spelling);
    unknown->symbol = parameter->spelling;
    unknown->parameter = true;
    return unknown;
}

static void bind_unknown_parameters(rs_machine *m, const rs_item *function,
                                    rs_activation *activation) {
    const rs_syntax *parameters = RS_PARAMETERS(function->definition);
    for (int k = 0; k < parameters->count; k++) {
        const rs_syntax *parameter = parameters->children[k];
        if (!parameter->text)
            continue;
        const rs_item *value = parameter_value(m, function, parameter, k == 0);
        rs_cell *cell = rs_record_slot(m, m->names, parameter->text, parameter->spelling);
        cell->type = RS_IN(m, RS_BRACED) ? rs_type_of(m, RS_TYPE(parameter)).numeric : RS_UNTYPED;
        cell->alias =
            rs_syntax_has(parameter, RS_IS_POINTER) && !rs_syntax_has(parameter, RS_IS_REFERENCE);
        cell->item = value->kind == RS_ITEM_NUMBER ? rs_item_convert(m, value, cell->type) : value;
        cell->place = parameter->place;
        activation->self = k ? activation->self : value;
    }
}

/* A contained procedure starts from its host's variables as they are before any call. */
static void take_back_calls(rs_machine *m, int mark) {
    for (int k = m->trail_count - 1; k >= mark && RS_HAS(m, RS_HOST_VARIABLES); k--)
        if (m->trail[k].cell->indirect)
            rs_write(m, m->trail[k].cell, m->trail[k].item);
}

/* The X of Julia's f(::X), f(::Type{X}) and f(::Val{:X}), or NULL. */
static const char *dispatch_type(rs_machine *m, const rs_syntax *parameters) {
    const rs_syntax *first = parameters->count ? RS_FIRST(parameters) : NULL;
    const rs_syntax *type = first && !first->text ? RS_OWNER(first) : NULL;
    if (type && type->kind == RS_SYNTAX_INDEX)
        type = type->children[type->count > 1 && rs_among(RS_BASE(type)->text, "Val Type")];
    const bool named = type && (type->kind == RS_SYNTAX_NAME || type->kind == RS_SYNTAX_STRING);
    return named && !rs_numeric_of_name(type->text) ? rs_syntax_text(m->arena, type) : NULL;
}

static rs_scope *open_scope(rs_machine *m, const rs_syntax *node, const rs_choice *forced) {
    if (!forced) {
        const bool file = node->kind != RS_SYNTAX_FUNCTION;
        const rs_scope_kind kind =
            rs_syntax_has(node, RS_IS_MACRO_BLOCK) ? RS_SCOPE_BLOCK : RS_SCOPE_FUNCTION;
        rs_scope *scope = rs_scope_new(m, file ? RS_SCOPE_FILE : kind, node->spelling, node);
        scope->bases =
            !file && RS_HAS(m, RS_DISPATCH) ? dispatch_type(m, RS_PARAMETERS(node)) : NULL;
        return scope;
    }
    rs_scope *scope = rs_scope_new(m, RS_SCOPE_VARIANT, forced->label, forced->arm);
    scope->selector = forced->selector;
    return scope;
}

/* Whether the only path left by a jump whose target was never reached. */
static bool is_stranded(const rs_machine *m) {
    const rs_flow flow =
        m->flow == RS_FLOW_NONE && m->pending_count == 1 ? m->pending[0].flow : m->flow;
    return flow == RS_FLOW_BREAK || flow == RS_FLOW_CONTINUE || flow == RS_FLOW_GOTO;
}

static void abandon_code(rs_machine *m, const rs_syntax *code) {
    const char *cause = "a jump is not followed";
    rs_unit_add_gap(m->unit, (rs_gap){code->place, code->last_line, code->numbers, false, cause});
    rs_forget_code(m, code, rs_unknown(m, code->place, cause));
    rs_forget_variables(m, rs_unknown(m, code->place, cause));
}

static void evaluate_entry(evaluation *e, const rs_item *function, rs_scope *scope) {
    rs_machine *m = e->m;
    rs_activation activation = {.definition = function ? function->definition : NULL,
                                .class = function ? function->object : NULL};
    rs_object *names = m->names =
        rs_names_new(m, function ? RS_ROLE_FUNCTION : RS_ROLE_FILE, activation.class, scope->place);
    names->definition = activation.definition;
    m->result = rs_cell_new(m, NULL);
    m->activation = function ? &activation : NULL;
    if (function) {
        bind_unknown_parameters(m, function, &activation);
        rs_evaluate_body(m, function->definition);
    } else {
        m->file = names;
        const rs_item *value = rs_evaluate_bounded(m, e->file);
        const rs_syntax *last = e->file->count ? e->file->children[e->file->count - 1] : e->file;
        const bool bare = last->kind == RS_SYNTAX_LIST || last->kind == RS_SYNTAX_MATRIX;
        rs_write(m, m->result, bare ? value : m->nothing);
    }
    /* Paths that returned early under an unknown condition count only if no other is left. */
    m->calculator.steps = LONG_MAX / 2;
    if (is_stranded(m))
        abandon_code(m, function ? RS_BODY(function->definition) : e->file);
    if (m->flow == RS_FLOW_NONE)
        rs_paths_arrive(m, 0, RS_FLOW_RETURN, NULL);
    m->pending_count = 0;
    m->flow = RS_FLOW_NORMAL;
    m->activation = NULL;
    m->stop = (rs_gap){0};
    rs_scope_fill(m, scope, names, true);
    const bool named = function && RS_RESULT(function->definition)->kind == RS_SYNTAX_LIST;
    if (!named && m->result->item)
        rs_scope_set_result(m, scope,
                            function ? rs_function_result(m, function->definition, names, 1)
                                     : m->result->item);
    for (int k = 0; k < m->run->class_count; k++)
        rs_scope_fill(m, m->run->classes[k]->scope, m->run->classes[k], false);
    m->stop = (rs_gap){0};
}

static bool is_only_constructor(const rs_item *function) {
    const rs_object *class = function->object;
    const rs_cell *cell = rs_record_cell(class, function->definition->text);
    int count = 0;
    for (const rs_item *f = cell ? cell->item : NULL; f && f->kind == RS_ITEM_FUNCTION; f = f->from)
        count += !rs_syntax_has(f->definition, RS_IS_PROTOTYPE);
    return count == 1 && class->scope && rs_same(class->type, function->definition->text);
}

static bool run_variants(evaluation *e, const rs_entry_point *entry, const rs_run *run,
                         const rs_scope *scope, int depth) {
    bool kept = false;
    const rs_syntax *code = entry->function ? entry->function->definition : e->file;
    checkpoint start = checkpoint_for(e->m, (size_t)run->choice_count * (size_t)code->size);
    for (int k = 0; k < run->choice_count; k++) {
        const rs_syntax *arm = run->choices[k].arm;
        if (depth == MAX_VARIANT_DEPTH || e->variant_work < 0) {
            rs_unit_add_gap(e->m->unit, (rs_gap){arm->place, arm->last_line, arm->numbers, false,
                                                 "the variants pass the limit of steps"});
            continue;
        }
        const long before = e->found->work, room = e->m->show_room, left = e->variant_work;
        kept |= run_entry(e, &(rs_entry_point){entry->function, scope}, &run->choices[k],
                          run->entry, depth + 1);
        e->variant_work = left - (e->found->work - before) - (room - e->m->show_room) - 100;
        reclaim(e->m, &start);
    }
    rs_arena_free(start.saved);
    return kept;
}

/* Evaluates the file or a function, then the functions in it, then its variants. A variant that
 * shows nothing new is dropped, and false returned. */
static bool run_entry(evaluation *e, const rs_entry_point *entry, const rs_choice *forced,
                      int number, int depth) {
    rs_machine *m = e->m;
    const rs_item *function = entry->function;
    const int mark = m->trail_count, first = e->found->count;
    rs_run run = {e->found, (rs_scope *)entry->parent, forced, .entry = number};
    rs_object *file = m->file;
    m->run = &run;
    m->run_number++;
    m->run_serial = m->serial + 1;
    m->touched_count = 0;
    m->changed_outside = false;
    m->calculator.steps = LONG_MAX / 2;
    rs_scope *scope = run.scope = open_scope(m, function ? function->definition : e->file, forced);
    /* One function gets only a share of the pool, since its memory is held until it ends. */
    const long share = function ? FUNCTION_POOL + (long)function->definition->size : m->pool,
               withheld = FLINT_MAX(m->pool - share, 0);
    m->pool -= withheld;
    evaluate_entry(e, function, scope);
    m->pool += withheld;
    if (function && !forced && !run.choice_count && is_only_constructor(function))
        rs_scope_hand_over(scope, function->object->scope);
    if (function && run.function_count)
        take_back_calls(m, mark);
    size_t nodes = 0;
    for (int k = 0; k < run.function_count; k++)
        nodes += (size_t)run.functions[k].function->definition->size;
    checkpoint start = checkpoint_for(m, nodes);
    for (int k = 0; k < run.function_count; k++) {
        run_entry(e, &run.functions[k], NULL, ++e->entries, 0);
        reclaim(m, &start);
    }
    rs_arena_free(start.saved);
    rs_undo(m, mark);
    m->file = file;
    m->run = NULL;
    /* Each function has some steps of its own, so that no other can use up all. */
    if (function && !forced)
        e->variant_work =
            FLINT_MAX(e->variant_work, (long)function->definition->size * VARIANT_WORK_PER_TOKEN);
    const bool kept = run_variants(e, entry, &run, scope, depth) || run.has_news || !forced;
    if (!kept)
        e->found->count = first;
    return kept;
}

/* A fragment counts from 0 if it uses that subscript anywhere. */
static int first_index(const rs_unit *unit, const rs_lexemes *lexemes) {
    for (int k = 2; k + 1 < lexemes->count && RS_IN(unit, RS_FRAGMENT); k++) {
        const rs_lexeme *at = &lexemes->items[k];
        const int back = rs_lexeme_is(at - 1, ",") && k >= 4 ? 3 : 1;
        if (at->kind == RS_LEXEME_NUMBER && rs_same(at->text, "0") &&
            rs_lexeme_is(at - back, "[") && !at[-back].spaced &&
            (at[-back - 1].kind == RS_LEXEME_NAME || rs_lexeme_is(at - back - 1, "]")) &&
            at[-back].partner <= k + 3 && rs_lexeme_among(at + 1, "] ,") &&
            !rs_numeric_of_name(at[-back - 1].text))
            return 0;
    }
    return unit->profile->lower;
}

/* Adds the scopes of one build to `found`. */
static void evaluate_build(rs_unit *unit, rs_scope_list *found, const char *text) {
    rs_arena *lasting = rs_arena_lasting(unit->arena), *scratch = rs_arena_new(lasting);
    rs_lexemes lexemes;
    unit->arena = rs_arena_new(lasting);
    const rs_syntax *file = rs_parse_unit(unit, &lexemes, text);
    rs_machine m = {.unit = unit,
                    .arena = scratch,
                    .lasting = lasting,
                    .profile = unit->profile,
                    .calculator = {.arena = scratch, .profile = unit->profile},
                    .evaluate = rs_evaluate,
                    .apply = rs_apply,
                    .serial = found->serial,
                    .lower = first_index(unit, &lexemes),
                    .pool =
                        (unit->build ? FUNCTION_POOL : POOL) + (long)lexemes.count * POOL_PER_TOKEN,
                    .show_room = SHOWN + (long)lexemes.count * SHOWN_PER_TOKEN};
    m.unset = rs_item_new(&m, RS_ITEM_UNSET, (rs_place){0});
    m.nothing = rs_item_new(&m, RS_ITEM_NOTHING, (rs_place){0});
    evaluation e = {&m, file, found,
                    .variant_work = VARIANT_WORK + (long)lexemes.count * VARIANT_WORK_PER_TOKEN};
    found->seen = (rs_map){0};
    run_entry(&e, &(rs_entry_point){0}, NULL, 0, 0);
    found->serial = m.serial;
    free(lexemes.items);
    rs_arena_free(scratch);
    rs_arena_free(unit->arena);
    unit->arena = lasting;
}

static bool lies_in(rs_place place, const rs_gap *arm) {
    return place.line > arm->place.line && place.line < arm->last_line;
}

/* Whether the build of `unit` took this arm too. */
static bool is_part_of(const rs_build *arm, const rs_unit *unit) {
    bool taken = arm->definition[0].text == unit->build->definition[0].text &&
                 arm->definition[1].text == unit->build->definition[1].text;
    for (int k = 0; taken && k < unit->other_build_count; k++)
        taken = unit->other_builds[k].gap.place.line != arm->gap.place.line;
    return taken;
}

/* Evaluates the file again for each arm of an #if that `unit` passed over, while `room` lasts. */
static void evaluate_other_builds(rs_unit *unit, rs_scope_list *found, const char *text,
                                  long *room) {
    for (int k = 0; k < unit->other_build_count; k++) {
        const rs_build *build = &unit->other_builds[k];
        if (build->taken || (unit->build && !lies_in(build->gap.place, &unit->build->gap)))
            continue;
        if (*room < 0) {
            rs_unit_add_gap(unit, build->gap);
            continue;
        }
        rs_unit other = {.arena = unit->arena, .profile = unit->profile, .build = build};
        const int first = found->count;
        const long before = found->work;
        evaluate_build(&other, found, text);
        *room -= found->work - before + (long)strlen(text);
        rs_scope_keep_news(unit->arena, found, first, build);
        for (int j = k + 1; j < unit->other_build_count; j++)
            unit->other_builds[j].taken |= is_part_of(&unit->other_builds[j], &other);
        evaluate_other_builds(&other, found, text, room);
        for (int j = 0; j < other.gap_count; j++)
            if (lies_in(other.gaps[j].place, &build->gap))
                rs_unit_add_gap(unit, other.gaps[j]);
    }
}

rs_source *rs_source_evaluate(const char *text, rs_language language) {
    rs_arena *arena = rs_arena_new(NULL);
    rs_unit unit = {.arena = arena, .profile = rs_profile_of(language)};
    rs_scope_list found = {0};
    evaluate_build(&unit, &found, text);
    evaluate_other_builds(&unit, &found, text, &(long){BUILD_WORK});
    return RS_MAKE(arena, rs_source, language, found.count, unit.gap_count,
                   (const rs_scope *const *)found.scopes, unit.gaps, arena);
}

void rs_source_free(rs_source *source) {
    if (source)
        rs_arena_free(source->arena);
}
