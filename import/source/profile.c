#include "import/source/profile.h"

#include <ctype.h>

#include "base/memory.h"
#include "import/source/arena.h"

#define C_SYMBOLS "... <<= >>= -> :: ++ -- << <= >= == != && || += -= *= /= %= &= |= ^= ##"
#define C_KEYWORDS "if else for while do switch case return break continue goto typedef"
#define C_LIKE                                                                                     \
    .line_comments = "//", .comment_open = "/*", .comment_close = "*/", .exponents = "eE",         \
    .integer_bits = 32, .integer_division = true, .declares = true,                                \
    .character_casts = "double float"
#define FORTRAN_LIKE                                                                               \
    .line_comments = "", .comment_open = "/*", .comment_close = "*/",                              \
    .symbols = ":: ** // == /= <= >= => && || != ##", .keywords = "", .exponents = "eEdDqQ",       \
    .lower = 1, .integer_bits = 32, .integer_division = true, .column_major = true,                \
    .copies = true, .declares = true

static const rs_profile profiles[RS_LANGUAGE_COUNT] = {
    {"a fragment", "", .language = RS_LANGUAGE_FRAGMENT, .line_comments = "# % // !",
     .comment_open = "/*", .comment_close = "*/",
     .symbols = ".* ./ .^ .' .+ .- ** // := -> :: == <= >= += -= *= /=",
     .keywords = "end else elseif", .exponents = "eEdDqQ", .digit_separator = '_', .lower = 1,
     .copies = true},
    {"C", "c def", .language = RS_LANGUAGE_C, C_LIKE, .size_width = -64, .symbols = C_SYMBOLS,
     .keywords = C_KEYWORDS, .copies = true},
    {"C++", "C H cc cpp cxx c++ h hh hpp hxx h++ ipp tpp tcc txx inl cu cuh hip ino",
     .language = RS_LANGUAGE_CPP, .digit_separator = '\'', C_LIKE, .size_width = -64,
     .symbols = C_SYMBOLS, .keywords = C_KEYWORDS,
     .wrappers = "move forward ref cref get eval finished array matrix to_array "
                 "c_str string",
     .copies = true},
    {"fixed-form Fortran", "f F for FOR ftn f77 F77", .language = RS_LANGUAGE_FORTRAN_FIXED,
     FORTRAN_LIKE},
    {"Fortran", "f90 F90 f95 F95 f03 F03 f08 F08 f18 F18 fpp", .language = RS_LANGUAGE_FORTRAN,
     FORTRAN_LIKE},
    {"Python", "py pyx pyi", .language = RS_LANGUAGE_PYTHON, .exponents = "eE",
     .digit_separator = '_', .line_comments = "#",
     .symbols = "**= //= ... <<= >>= ** // -> := << >> <= >= == != += -= *= /= %= &= |= ^= @=",
     .keywords = "if else elif for while in is and or def class return import from as with",
     .wrappers = "simplify nsimplify expand factor radsimp evalf N cpu cuda detach numpy item "
                 "contiguous device_put stop_gradient Parameter MappingProxyType",
     .iterators = "iter map zip enumerate reversed"},
    {"Julia", "jl", .language = RS_LANGUAGE_JULIA, .exponents = "eEf", .digit_separator = '_',
     .line_comments = "#", .comment_open = "#=", .comment_close = "=#",
     .symbols = ".//= ... === !== .// //= .+= .-= .*= ./= .^= .== .!= .<= .>= // :: -> => <: >: "
                "|> << >> <= >= == != && || += -= *= /= ^= %= .+ .- .* ./ .^ .= .< .> .\\",
     .keywords = "end else elseif catch finally", .wrappers = "identity Ref simplify Val",
     .character_casts = "Float64 Float32 Int float convert", .lower = 1, .integer_bits = 64,
     .column_major = true},
    {"MATLAB", "m", .language = RS_LANGUAGE_MATLAB, .exponents = "eEdD", .digit_separator = '_',
     .line_comments = "% #", .comment_open = "%{", .comment_close = "%}",
     .symbols = ".* ./ .^ .' .\\ ** <= >= == ~= != && || += -= *= /=",
     .keywords = "end else elseif case otherwise catch endif endfor endwhile endswitch endfunction "
                 "end_try_catch until unwind_protect_cleanup end_unwind_protect",
     .wrappers = "full simplify", .character_casts = "double single real cast", .lower = 1,
     .column_major = true, .copies = true},
    {"Rust", "rs", .language = RS_LANGUAGE_RUST, .digit_separator = '_', C_LIKE,
     .symbols = "..= <<= >>= .. -> => :: << <= >= == != && || += -= *= /= %= &= |= ^=",
     .keywords = "else as let fn",
     .wrappers = "unwrap expect into try_into iter into_iter collect copied cloned as_ref "
                 "as_slice as_mut as_str to_string into_boxed_slice Some Ok",
     .copies = true},
    {"Java", "java", .language = RS_LANGUAGE_JAVA, .digit_separator = '_', C_LIKE,
     .symbols = C_SYMBOLS, .keywords = C_KEYWORDS,
     .wrappers = "doubleValue getReal unmodifiableList"}};

const rs_profile *rs_profile_of(rs_language language) {
    return &profiles[language];
}

/* T, T2, FT, RealT: what generic code calls its number type. */
static bool is_type_parameter(const char *name) {
    return rs_among(name, "FT RT DT ST Tf TF Ty fp FP dp Num num elt") ||
           (name[0] == 'T' && (!name[1] || (isdigit((unsigned char)name[1]) && !name[2])));
}

int rs_width_of_name(const char *name) {
    static const struct {
        const char *names;
        int width;
    } types[] = {{"bool _Bool", -1},
                 {"char byte int8_t i8 Int8", 8},
                 {"uint8_t u8 UInt8", -8},
                 {"short int16_t i16 Int16", 16},
                 {"uint16_t u16 UInt16", -16},
                 {"int int32_t i32 Int32", 32},
                 {"unsigned uint32_t u32 UInt32 u", -32},
                 {"long int64_t ptrdiff_t i64 isize l ll z", 64},
                 {"size_t uint64_t u64 usize ul lu ull uz", -64},
                 {"i128 Int128", 128},
                 {"u128", -128}};
    for (int k = 0; k < RS_COUNT(types); k++)
        if (rs_among(name, types[k].names))
            return types[k].width;
    return 0;
}

rs_numeric rs_numeric_of_name(const char *name) {
    if (!name || rs_mentions(name, "vec matrix array list table complex point ptr print"))
        return RS_UNTYPED;
    if (rs_among(name, "float f32 Float32 float32 single Float16 float16 bfloat16 real32"))
        return RS_SINGLE;
    if (rs_among(name, "Rational Fraction BigInt big mpq mpq_class Integer"))
        return RS_RATIONAL;
    if (rs_among(name, "f64 f128 mpf quad dtype") || is_type_parameter(name) ||
        rs_mentions(name, "real scalar double float value_t valuet number dbl eltype numeric"))
        return RS_REAL;
    const size_t length = strlen(name);
    const char *stem = name + (name[0] == 'u' || name[0] == 'U');
    const bool sized = (strncmp(stem, "int", 3) == 0 || strncmp(stem, "Int", 3) == 0) &&
                       !isalpha((unsigned char)stem[3]);
    if (sized || (length > 3 && rs_among(name + length - 3, "Int int")) ||
        rs_among(name, "long short unsigned signed char byte label integer Index i8 i16 i32 i64 "
                       "i128 isize u8 u16 u32 u64 u128 usize") ||
        rs_mentions(name, "size_t index_t indextype ordinal ptrdiff"))
        return RS_INTEGER;
    return RS_UNTYPED;
}
