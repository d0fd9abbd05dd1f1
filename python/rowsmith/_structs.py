"""The structs of include/rowsmith/. A test compares the two layouts."""

from ctypes import (CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int,
                    c_size_t, c_void_p)

from ._library import Struct


class ImportOptions(Struct):
    c_name = "rs_import_options"
    _fields_ = [("scheme", c_int), ("form", c_int), ("table", c_char_p),
                ("map", c_char_p), ("reserved", c_size_t * 8)]


class CheckOptions(Struct):
    c_name = "rs_check_options"
    _fields_ = [("tolerance", c_double), ("skip_diagnosis", c_bool),
                ("all_residuals", c_bool), ("reserved", c_int * 8)]


class CompareOptions(Struct):
    c_name = "rs_compare_options"
    _fields_ = [("tolerance", c_double), ("first_file", c_char_p),
                ("second_file", c_char_p), ("reserved", c_size_t * 8)]


AuditCallback = CFUNCTYPE(c_int, c_void_p, c_char_p, c_int, c_void_p)


class AuditOptions(Struct):
    c_name = "rs_audit_options"
    _fields_ = [("import", POINTER(ImportOptions)),
                ("check", POINTER(CheckOptions)),
                ("exclude", POINTER(c_char_p)), ("baseline", c_char_p),
                ("update_baseline", c_bool), ("no_ignore", c_bool),
                ("progress", AuditCallback), ("context", c_void_p),
                ("reserved", c_size_t * 8)]


class EmitOptions(Struct):
    c_name = "rs_emit_options"
    _fields_ = [("form", c_int), ("name", c_char_p), ("digits", c_int),
                ("force", c_bool), ("reserved", c_int * 8)]


class ListingOptions(Struct):
    c_name = "rs_listing_options"
    _fields_ = [("scheme", c_int), ("order", c_int), ("from", c_int),
                ("ode_only", c_bool), ("p_conditions", c_bool),
                ("format", c_char_p), ("reserved", c_int * 8)]


ProveCallback = CFUNCTYPE(c_bool, c_void_p)


class ProveOptions(Struct):
    c_name = "rs_prove_options"
    _fields_ = [("keep_going", ProveCallback), ("context", c_void_p),
                ("reserved", c_int * 8)]


class DeriveProgress(Struct):
    c_name = "rs_progress"
    _fields_ = [("finished", c_int), ("planned", c_int), ("found", c_int),
                ("wanted", c_int), ("least_residual", c_double),
                ("seconds", c_double), ("event", c_char_p)]


DeriveCallback = CFUNCTYPE(c_int, POINTER(DeriveProgress), c_void_p)


class DeriveOptions(Struct):
    c_name = "rs_derive_options"
    _fields_ = [("seed", c_int), ("digits", c_int), ("threads", c_int),
                ("solver", c_int), ("first_start", c_int), ("starts", c_int),
                ("seconds", c_double), ("shard", c_int), ("shards", c_int),
                ("checkpoint", c_char_p), ("progress", DeriveCallback),
                ("context", c_void_p), ("best_so_far", POINTER(c_void_p)),
                ("reserved", c_void_p * 3)]


class TuneProgress(Struct):
    c_name = "rs_tune_progress"
    _fields_ = [("start", c_int), ("generation", c_int),
                ("generations", c_int), ("finished", c_int),
                ("planned", c_int), ("gain", c_double), ("seconds", c_double),
                ("event", c_char_p), ("prepared", c_int),
                ("to_prepare", c_int)]


TuneCallback = CFUNCTYPE(c_int, POINTER(TuneProgress), c_void_p)


class TuneOptions(Struct):
    c_name = "rs_tune_options"
    _fields_ = [("problems", POINTER(c_char_p)), ("problem_count", c_int),
                ("validation", POINTER(c_char_p)), ("validation_count", c_int),
                ("rivals", POINTER(c_char_p)), ("rival_count", c_int),
                ("errors", c_char_p), ("costs", c_char_p),
                ("controller", c_char_p), ("fits", c_char_p),
                ("name", c_char_p), ("overshoot", c_double), ("cases", c_int),
                ("batch", c_int), ("population", c_int),
                ("generations", c_int), ("keep_start", c_int), ("seed", c_int),
                ("digits", c_int), ("threads", c_int), ("first_start", c_int),
                ("starts", c_int), ("shard", c_int), ("shards", c_int),
                ("seconds", c_double), ("checkpoint", c_char_p),
                ("progress", TuneCallback), ("approve_input", c_void_p),
                ("context", c_void_p), ("cells", c_char_p),
                ("hold_out", c_char_p), ("worst", c_char_p),
                ("first_step", c_char_p), ("reserved", c_void_p * 4)]


class ConvergenceOptions(Struct):
    c_name = "rs_convergence_options"
    _fields_ = [("problems", c_char_p), ("digits", c_int), ("halvings", c_int),
                ("approve_input", c_void_p), ("data", c_void_p),
                ("reserved", c_size_t * 8)]


CountCallback = CFUNCTYPE(c_int, c_int, c_int, c_void_p)


class RaceSettings(Struct):
    c_name = "rs_race_settings"
    _fields_ = [("problems", c_char_p), ("controller", c_char_p),
                ("costs", c_char_p), ("errors", POINTER(c_double)),
                ("error_count", c_int), ("cases", c_int),
                ("loosest", c_double), ("tightest", c_double),
                ("dense", c_int), ("timed", c_int), ("first_step", c_double),
                ("cells", c_char_p), ("sites", c_char_p), ("watch", c_char_p),
                ("threads", c_int), ("progress", CountCallback),
                ("approve_input", c_void_p), ("data", c_void_p),
                ("reserved", c_size_t * 8)]


class PageOptions(Struct):
    c_name = "rs_page_options"
    _fields_ = [("tolerance", c_double), ("problems", c_char_p),
                ("skip_race", c_bool), ("timed", c_bool),
                ("progress", CountCallback), ("data", c_void_p),
                ("approve_input", c_void_p), ("skip_proofs", c_bool),
                ("reserved", c_size_t * 6)]
