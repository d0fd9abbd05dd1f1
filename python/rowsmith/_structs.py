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
