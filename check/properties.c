#include "check/properties.h"

#include "base/memory.h"
#include "check/embedding.h"
#include "check/nonlinear.h"

/* A negative count does not apply. */
static rs_property_value count_of(long long count) {
    return (rs_property_value){.answer = count < 0 ? RS_NOT_APPLICABLE : RS_YES, .count = count};
}

static bool is_runge_kutta(const rs_assessment *a) {
    return rs_descriptor(a->table)->implicit_stages;
}

static rs_property_value evaluations(rs_assessment *a, const rs_structure *structure) {
    (void)a;
    return count_of(structure->step.evaluations);
}

static rs_property_value stages_needed(rs_assessment *a, const rs_structure *structure) {
    (void)a;
    return count_of(structure->step.stages);
}

static rs_property_value dense_evaluations(rs_assessment *a, const rs_structure *structure) {
    const bool applies = structure->dense_step.stages && rs_tableau_has(a->table, RS_PART_DENSE);
    return count_of(applies ? structure->dense_step.evaluations : -1);
}

static rs_property_value blind(rs_assessment *a, const rs_structure *structure) {
    (void)a;
    return (rs_property_value){.answer = structure->blind};
}

static rs_property_value stage_order(rs_assessment *a, const rs_structure *structure) {
    (void)a;
    return count_of(structure->stage_order);
}

static rs_property_value weak_stage_order(rs_assessment *a, const rs_structure *structure) {
    return count_of(structure->stage_order < 0 ? -1 : rs_weak_stage_order(&a->checked));
}

static rs_property_value ssp_coefficient(rs_assessment *a, const rs_structure *structure) {
    (void)structure;
    return count_of(is_runge_kutta(a) ? rs_ssp_millionths(&a->checked) : -1);
}

static rs_property_value algebraically_stable(rs_assessment *a, const rs_structure *structure) {
    (void)structure;
    return (rs_property_value){.answer = is_runge_kutta(a) ? rs_is_algebraically_stable(&a->checked)
                                                           : RS_NOT_APPLICABLE};
}

static rs_property_value symplectic(rs_assessment *a, const rs_structure *structure) {
    (void)structure;
    return (rs_property_value){.answer = is_runge_kutta(a) ? rs_is_symplectic(&a->checked)
                                                           : RS_NOT_APPLICABLE};
}

static rs_property_value embedding_ratios(rs_assessment *a, const rs_structure *structure) {
    (void)structure;
    rs_property_value value = {0};
    if (rs_embedding_ratios(value.figures, &a->checked, &a->orders))
        value.answer = RS_YES;
    return value;
}

/* clang-format off */
static const rs_property properties[] = {
    {"function_evaluations", .kind = RS_VALUE_COUNT, .compute = evaluations},
    {"stages_needed", .kind = RS_VALUE_COUNT, .compute = stages_needed},
    {"dense_function_evaluations", .kind = RS_VALUE_COUNT, .compute = dense_evaluations},
    {"blind", .kind = RS_VALUE_ANSWER, .compute = blind},
    {"stage_order", "orders", "stage order", RS_VALUE_COUNT, .compute = stage_order},
    {"weak_stage_order", "orders", "weak stage order", RS_VALUE_COUNT, .compute = weak_stage_order},
    {"ssp_coefficient", "nonlinear", "SSP coefficient", RS_VALUE_LOWER_BOUND,
     .compute = ssp_coefficient},
    {"algebraically_stable", "nonlinear", "algebraically stable", RS_VALUE_ANSWER,
     .compute = algebraically_stable},
    {"symplectic", "nonlinear", "symplectic", RS_VALUE_ANSWER, .compute = symplectic},
    {"embedding_ratios", "embedding", "ratios", RS_VALUE_FIGURES, .compute = embedding_ratios,
     .figure_names = {"B", "C", "E"}}};
/* clang-format on */

const rs_property *rs_property_at(int index) {
    return index < RS_COUNT(properties) ? &properties[index] : NULL;
}

rs_property_value *rs_measure_properties(rs_assessment *table, const rs_structure *structure) {
    rs_property_value *values = RS_NEW(rs_property_value, RS_COUNT(properties));
    for (int k = 0; k < RS_COUNT(properties); k++)
        values[k] = properties[k].compute(table, structure);
    return values;
}
