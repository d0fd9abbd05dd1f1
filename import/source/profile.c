#include "import/source/profile.h"

#include <ctype.h>

#include "import/source/arena.h"

#define C_SYMBOLS "... <<= >>= -> :: ++ -- << <= >= == != && || += -= *= /= %= &= |= ^= ##"
#define C_KEYWORDS "if else for while do switch case return break continue goto typedef"
#define C_LIKE                                                                                     \
    .line_comments = "//", .comment_open = "/*", .comment_close = "*/", .integer_bits = 32,        \
    .integer_division = true, .declares = true
#define FORTRAN_LIKE                                                                               \
    .line_comments = "", .comment_open = "/*", .comment_close = "*/",                              \
    .symbols = ":: ** // == /= <= >= => && || != ##", .keywords = "", .wrappers = "", .lower = 1,  \
    .integer_bits = 32, .integer_division = true, .column_major = true, .copies = true,            \
    .declares = true

static const rs_profile profiles[RS_LANGUAGE_COUNT] = {
    {RS_LANGUAGE_FRAGMENT, "a fragment", "", .line_comments = "# % // !", .comment_open = "/*",
     .comment_close = "*/", .symbols = ".* ./ .^ .' .+ .- ** // := -> :: == <= >= += -= *= /=",
     .keywords = "end else elseif", .wrappers = "", .lower = 1, .copies = true},
    {RS_LANGUAGE_C, "C", "c def", C_LIKE, .symbols = C_SYMBOLS, .keywords = C_KEYWORDS,
     .wrappers = "", .copies = true},
    {RS_LANGUAGE_CPP, "C++",
     "C H cc cpp cxx c++ h hh hpp hxx h++ ipp tpp tcc txx inl cu cuh hip ino", C_LIKE,
     .symbols = C_SYMBOLS, .keywords = C_KEYWORDS,
     .wrappers = "move forward ref cref data begin cbegin get eval finished array matrix to_array "
                 "c_str string",
     .copies = true},
    {RS_LANGUAGE_FORTRAN_FIXED, "fixed-form Fortran", "f F for FOR ftn f77 F77", FORTRAN_LIKE},
    {RS_LANGUAGE_FORTRAN, "Fortran", "f90 F90 f95 F95 f03 F03 f08 F08 f18 F18 fpp", FORTRAN_LIKE},
    {RS_LANGUAGE_PYTHON, "Python", "py pyx pyi", .line_comments = "#",
     .symbols = "**= //= ... <<= >>= ** // -> := << >> <= >= == != += -= *= /= %= &= |= ^= @=",
     .keywords = "if else elif for while in is and or def class return import from as with",
     .wrappers = "simplify nsimplify expand factor radsimp evalf N cpu cuda detach numpy item "
                 "contiguous device_put stop_gradient Parameter MappingProxyType iter"},
    {RS_LANGUAGE_JULIA, "Julia", "jl", .line_comments = "#",
     .comment_open = "#=", .comment_close = "=#",
     .symbols = ".//= ... === !== .// //= .+= .-= .*= ./= .^= .== .!= .<= .>= // :: -> => <: >: "
                "|> << >> <= >= == != && || += -= *= /= ^= %= .+ .- .* ./ .^ .= .< .> .\\",
     .keywords = "end else elseif catch finally", .wrappers = "identity Ref simplify Val",
     .lower = 1, .integer_bits = 64, .column_major = true},
    {RS_LANGUAGE_MATLAB, "MATLAB", "m", .line_comments = "% #", .comment_open = "%{",
     .comment_close = "%}", .symbols = ".* ./ .^ .' .\\ ** <= >= == ~= != && || += -= *= /=",
     .keywords = "end else elseif case otherwise catch endif endfor endwhile endswitch endfunction "
                 "end_try_catch until unwind_protect_cleanup end_unwind_protect",
     .wrappers = "full simplify", .lower = 1, .column_major = true, .copies = true},
    {RS_LANGUAGE_RUST, "Rust", "rs", C_LIKE,
     .symbols = "..= <<= >>= .. -> => :: << <= >= == != && || += -= *= /= %= &= |= ^=",
     .keywords = "else as let fn",
     .wrappers = "unwrap expect into try_into iter into_iter collect copied cloned as_ref "
                 "as_slice as_mut as_str to_string into_boxed_slice Some Ok",
     .copies = true},
    {RS_LANGUAGE_JAVA, "Java", "java", C_LIKE, .symbols = C_SYMBOLS, .keywords = C_KEYWORDS,
     .wrappers = "doubleValue getReal unmodifiableList"}};

const rs_profile *rs_profile_of(rs_language language) {
    return &profiles[language];
}

/* T, T2, FT, RealT: what generic code calls its number type. */
static bool is_type_parameter(const char *name) {
    return rs_among(name, "FT RT DT ST Tf TF Ty fp FP dp Num num elt") ||
           (name[0] == 'T' && (!name[1] || (isdigit((unsigned char)name[1]) && !name[2])));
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
