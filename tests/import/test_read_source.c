/* Tables in source code. */
#include "tests/support/support.h"
#include "tests/support/tables.h"

/* Kutta's method of order 3, with weights of order 2. */
static const char kutta[] =
    "{\"alpha\": [[], [\"1/2\"], [\"-1\", \"2\"]], \"b\": [\"1/6\", \"2/3\", \"1/6\"],\n"
    " \"bhat\": [\"1/4\", \"1/2\", \"1/4\"], \"alpha_sums\": [\"0\", \"1/2\", \"1\"]}";

/* Made up: the first is recognised by its names alone, and the second has order 2. */
static const char transformed[] =
    "{\"gamma\": 0.5, \"a\": [[], [2], [1.5, 0.25]], \"c\": [[], [-4], [0.75, -3]],\n"
    " \"m\": [1.5, 0.25, 1], \"e\": [0.5, 0, 1], \"alpha_sums\": [0, 1, 0.625],\n"
    " \"gamma_sums\": [0.5, -0.5, 1.4375]}";
static const char classical[] =
    "{\"alpha\": [[], [1], [0.5, 0.25]], \"gamma\": [[0.4], [-2.3, 0.4], [0.3, -0.2, 0.4]],\n"
    " \"b\": [0.25, 0.25, 0.5], \"bhat\": [0.5, 0.5, 0]}";

TEST(julia_and_matlab) {
    static const char *const texts[] = {
        "A = [0 0 0; 1/2 0 0; -1 2 0]; b = [1/6 2/3 1/6]; bhat = [1/4 1/2 1/4];",

        "function Kutta(T)\n"
        "  #= A = [9] =#\n"
        "  A::Matrix{T} = T[0 0\n"
        "    1//2 0\n"
        "    -1 2]\n"
        "  α = T[0, 1 // 2, 1]\n"
        "  b = T.([1//6, big(2)//3, 1//6])\n"
        "  b̂ = [convert(T, 0.25), big\"0.5\", parse(T, \"25e-2\")]\n"
        "end",

        "function t = kutta()\n"
        "%{\n"
        "b = [1 0 0]\n"
        "%}\n"
        "t.A = [zeros(1,3); 1/2, 0, 0 % second stage\n"
        "       ; -1, ...\n"
        "       2, 0];\n"
        "t.b = [1 4 1]'/6;  % it's Simpson's rule\n"
        "t.bhat = [1/4; 1/2; 1/4];",

        "A = zeros(3, 3);\n"
        "A(2,1) = 0.5; A(3,1:2) = [-1 2];\n"
        "b = zeros(1, 3); b(1) = 1/6; b(2) = 2/3; b(3) = b(1);\n"
        "d = [1/4 1/2 1/4];",

        "A = [0 1/2 -1; 0 0 2; 0 0 0]'; b = [1/6 2/3 1/6; 1/4 1/2 1/4];",

        "a₂₁ = ½; a₃₁ = −1; a₃₂ = √4; b₁ = 1/6; b₂ = 2/3; b₃ = 1/6\n"
        "btilde = [-1/12, 1/6, -1/12]",

        "A = [0 0 0; 0,5 0 0; -1 2 0]\n"
        "b = [1; 4; 1] / 6\n"
        "bhat = [0,25; 0,5; 0,25]"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(python_and_rust) {
    static const char *const texts[] = {
        "import numpy as np\n"
        "class Kutta(RungeKutta):\n"
        "    \"\"\"A = [[9]] isn't it.\"\"\"\n"
        "    order = 3\n"
        "    C = np.array([0, 1/2, 1])\n"
        "    A = np.array([[0, 0, 0],\n"
        "                  [1/2, 0, 0],  # the midpoint\n"
        "                  [-1, 2, 0]], dtype=float)\n"
        "    B = np.array([1, 4, 1]) / 6\n"
        "    E = B - np.array([1/4, 2**-1, 1/4])",

        "A = np.zeros((3, 3))\n"
        "A[1, 0] = .5\n"
        "A[2, :2] = [-1, 2]\n"
        "b = [Fraction(1, 6), Fraction(2, 3), Fraction(\"1/6\")]\n"
        "b_star: list[float] = (0.25, 0.5, 0.25)",

        "a21, a31, a32 = 0.5, -1, 2\n"
        "b1, b2, b3 = 1/6, 2/3, 1/6\n"
        "bhat = 1/4, 1/2, 1/4",

        "tableau = {'A': [[1/2], [-1, 2]], 'b': [1/6, 2/3, 1/6], 'b_hat': [1/4, 1/2, 1/4]}",

        "{\"A\": [[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]], \"b\": [\"1/6\", \"2/3\", \"1/6\"],\n"
        " \"b_star\": [0.25, 0.5, 0.25], \"c\": [0, 0.5, 1]}",

        "a2 = [1/2]\n"
        "a3 = [-1, 2]\n"
        "b3 = [1/6, 2/3, 1/6]\n"
        "b2 = [1/4, 1/2, 1/4]",

        "pub const A: [[f64; 3]; 3] = [[0.0; 3], [0.5_f64, 0.0, 0.0], [-1f64, 2 as f64, 0.0]];\n"
        "pub static B: &'static [f64] = &[1.0 / 6.0, 2.0 / 3.0, 1.0 / 6.0];\n"
        "let b_hat = vec![0.25, 0.5, 0.25];"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(c_and_cpp) {
    static const char *const texts[] = {
        "#include <math.h>\n"
        "#define S 3\n"
        "#define HALF 0x1p-1\n"
        "#if 0\n"
        "static const double rk_b[S] = {1, 0, 0};\n"
        "#endif\n"
        "static const double rk_a[S][S] = {{0}, {HALF}, {-1.0L, 2.f}}, // 3 stages\n"
        "    rk_b[S] = {(double)1 / 6, 2. / 3, 1. / 6}, /* order 3 */\n"
        "    rk_bhat[] = {0.25, sqrt(0.25), pow(2, -2),};",

        "B->A[1][0] = SUN_RCONST(0.5); B->A[2][0] = -ONE; B->A[2][1] = SUN_RCONST(2.0);\n"
        "B->b[0] = 1.0 / 6; B->b[1] = 2.0 / 3; B->b[2] = 1.0 / 6;\n"
        "B->d[0] = 0.25; B->d[1] = 0.5; B->d[2] = 0.25; B->c[1] = 0.5; B->c[2] = 1;",

        "realtype x[] = {0, 0, 0, .5, 0, 0, -1, 2, 0}, y[] = {1. / 6, 2. / 3, 1. / 6};\n"
        "realtype z[] = {.25, .5, .25}, t[] = {0, .5, 1};\n"
        "table = ARKodeButcherTable_Create(3, 3, 2, t, x, y, z);",

        "const struct butcher kutta = {\n"
        "    .a = {{0, 0, 0}, {.5, 0, 0}, {-1, 2, 0}},\n"
        "    .b = {1. / 6, 2. / 3, 1. / 6}, .bhat = {.25, .5, .25}};",

        "constexpr std::array<double, 3> a{0.5, -1, 2};\n"
        "constexpr std::array<double, 3> b = {{1. / 6, 2. / 3, 1. / 6}};\n"
        "const std::vector<double> bhat{0.25, std::sqrt(0.25), 0.25};",

        "const double a2 = 0.5, a3 = 1.0, b21 = 0.5, b31 = -1.0, b32 = 2.0,\n"
        "    c1 = 1.0 / 6, c2 = 2.0 / 3, c3 = 1.0 / 6, dc1 = c1 - 0.25, dc2 = c2 - 0.5, dc3 = c3 - "
        "0.25;"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(fortran) {
    static const char *const texts[] = {
        "real(dp), parameter :: a(3, 3) = reshape([0._dp, 0.5_dp, -1._dp, & ! column 1\n"
        "    ! the others\n"
        "    & 0._dp, 0._dp, 2._dp, 0._dp, 0._dp, 0._dp], [3, 3])\n"
        "real(dp), dimension(3), parameter :: b = (/ 1.d0/6.d0, 2.d0/3.d0, 1.d0/6.d0 /)\n"
        "real(dp) :: bhat(3) = [real(dp) :: 0.25, real(1, dp) / 2, 0.25]",

        "C     B1=1.0D0 WAS WRONG\n"
        "      PARAMETER (A21=0.5D0, A31=-1.D0,\n"
        "     1           A32=2.D0)\n"
        "      B1=1.D0/6.D0\n"
        "      B2=2.D0/3.D0\n"
        "      B3=B1\n"
        "      DATA BHAT /0.25D0, 5.D-1,\n"
        "     &  0.25D0/",

        "DATA A /0,.5,-1,0,0,2,0,0,0/, BHAT /.25,.5,.25/; B(1:3) = [1.,4.,1.]/6"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(the_transformed_form) {
    static const char *const texts[] = {
        "SUBROUTINE Made\n"
        "  ros_Name = 'Made'\n"
        "  ros_S = 3\n"
        "  ros_A(1:15) = ZERO\n"
        "  ros_A(1) = 2.0_dp; ros_A(2) = 1.5_dp; ros_A(3) = 0.25_dp\n"
        "  ros_C(1) =-4.0_dp; ros_C(2) = 0.75_dp; ros_C(3) =-3.0_dp\n"
        "  ros_M(1) = ros_A(2); ros_M(2) = ros_A(3); ros_M(3) = 1.0_dp\n"
        "  ros_E(1) = 0.5_dp; ros_E(2) = 0.0_dp; ros_E(3) = 1.0_dp\n"
        "  ros_NewF(1) = .TRUE.; ros_NewF(2) = .TRUE.; ros_NewF(3) = .TRUE.\n"
        "  ros_Gamma(1) = 0.5_dp; ros_Gamma(2) = -0.5_dp; ros_Gamma(3) = 1.4375_dp\n"
        "END SUBROUTINE Made",

        "p.stages_ = 3;\n"
        "p.a_[0] = 2; p.a_[1] = 1.5; p.a_[2] = 0.25;\n"
        "p.c_[0] = -4; p.c_[1] = 0.75; p.c_[2] = -3;\n"
        "p.m_[0] = 1.5; p.m_[1] = 0.25; p.m_[2] = 1;\n"
        "p.e_[0] = 0.5; p.e_[1] = 0; p.e_[2] = 1;\n"
        "p.alpha_[0] = 0; p.alpha_[1] = 1; p.alpha_[2] = 0.625;\n"
        "p.gamma_[0] = 0.5; p.gamma_[1] = -0.5; p.gamma_[2] = 1.4375;",

        "function MadeTableau(T, T2)\n"
        "    gamma = convert(T, 1 // 2)\n"
        "    igamma = inv(gamma)\n"
        "    a21 = igamma; a31 = 3gamma; a32 = gamma^2\n"
        "    C21 = -igamma^2\n"
        "    tmp = 0.75\n"
        "    C31 = tmp\n"
        "    tmp = -3\n"
        "    C32 = tmp\n"
        "    b1 = a31; b2 = a32; b3 = one(T)\n"
        "    btilde1 = b1 - 1; btilde2 = 0; btilde3 = 1\n"
        "    c2 = 1; c3 = 0.625\n"
        "    d1 = gamma; d2 = -0.5\n"
        "end",

        "const MADEA = [0 0 0; 2 0 0; 1.5 0.25 0]\n"
        "const MADEC = [0 0; -4 0; 0.75 -3]\n"
        "const MADEc = [0, 1, 0.625]\n"
        "const MADEd = [0.5, -0.5, 1.4375]\n"
        "function MadeTableau(T, T2)\n"
        "    b = T[MADEA[3, 1], MADEA[end, 2], one(T)]\n"
        "    btilde = T[0.5, 0, 1]\n"
        "    RodasTableau{T, T2}(MADEA, MADEC, 0.5, MADEc, MADEd, zeros(T, 0, 3), b, btilde)\n"
        "end",

        "gamma = 0.5\n"
        "a = [2; 1.5 0.25]\n"
        "C = [-4; 0.75 -3]\n"
        "m = [1.5 0.25 1]\n"
        "mhat = [1 0.25 0]"};
    assert_all_read_as(transformed, texts, RS_COUNT(texts));
}

TEST(the_classical_form) {
    static const char *const texts[] = {
        "{\n"
        "  const PetscReal g = 0.4, A[3][3] = {{0, 0, 0}, {1., 0, 0}, {0.5, 0.25, 0}},\n"
        "      Gamma[3][3] = {{g, 0, 0}, {-2.3, g, 0}, {0.3, -0.2, g}},\n"
        "      b[3] = {0.25, 0.25, 0.5}, b2[3] = {0.5, 0.5, 0};\n"
        "  PetscCall(TSRosWRegister(TSROSWMADE, 2, 3, &A[0][0], &Gamma[0][0], b, b2, 0, NULL));\n"
        "}",

        "γ = 0.400 000 000\n"
        "α21 = 1      γ21 = −2.3\n"
        "α31 = 0.5    γ31 = 3·10⁻¹\n"
        "α32 = 0.25   γ32 = –0.2\n"
        "b1 = 0.25    b̂1 = 0.5\n"
        "b2 = 0.25    b̂2 = 0.5\n"
        "b3 = 0.5     b̂3 = 0",

        "alpha = [1, 0.5, 0.25]\n"
        "gamma = [0.4, -2.3, 0.4, 0.3, -0.2, 0.4]\n"
        "b = [0.25, 0.25, 0.5]\n"
        "bd = [0.5, 0.5, 0]"};
    assert_all_read_as(classical, texts, RS_COUNT(texts));
}

static const rs_entry *entry(const rs_tableau *table, rs_part part, int row, int column) {
    return rs_tableau_entry(table, part, row - 1, column - 1);
}

TEST(entries_keep_their_names_and_lines) {
    rs_tableau *table = read_table("GAMMA=0.25D0\n"
                                   "A21=0.3D0\n"
                                   "C21=-1.5D0\n"
                                   "C31=2.5D0\n"
                                   "C32=0.1D0\n"
                                   "C2=0.075D0\n"
                                   "D1=GAMMA\n"
                                   "D21=0.7D0",
                                   NULL);
    assert_int_equal(table->stages, 3);
    assert_int_equal(table->scheme, RS_SCHEME_ROW);
    assert_string_equal(entry(table, RS_PART_COUPLING, 3, 2)->label, "C32");
    assert_int_equal(entry(table, RS_PART_COUPLING, 3, 2)->line, 5);
    assert_false(entry(table, RS_PART_STAGE, 2, 1)->implied);
    assert_true(entry(table, RS_PART_STAGE, 3, 1)->implied);
    assert_string_equal(entry(table, RS_PART_STAGE, 3, 1)->label, "A21");
    assert_string_equal(entry(table, RS_PART_WEIGHTS, 1, 1)->label, "A21");
    assert_string_equal(entry(table, RS_PART_GAMMA_SUMS, 1, 1)->label, "GAMMA");
    assert_true(entry(table, RS_PART_GAMMA_SUMS, 1, 1)->implied);
    assert_string_equal(entry(table, RS_PART_DENSE, 1, 1)->label, "D21");
    assert_string_equal(entry(table, RS_PART_ALPHA_SUMS, 1, 3)->number.text, "1");
    assert_string_equal(table->variables[1].role, "c");
    assert_string_equal(table->variables[1].name, "C21...");
    assert_contains(table->reading, "followed by 1, as in RODAS");
    rs_tableau_free(table);
}

TEST(an_integer_division_is_a_fault_with_its_repair) {
    rs_tableau *table =
        load_table("%s", scratch_file("heun.c", "double A[] = {1},\nb[] = {1/2, 0.5};"));
    assert_string_equal(table->name, "heun");
    assert_true(fmpq_is_zero(entry(table, RS_PART_WEIGHTS, 1, 1)->number.value));
    require(table->file_fault_count == 1);
    assert_string_equal(table->file_faults->kind, "integer-division");
    assert_string_equal(table->file_faults->entry, "b[1]");
    assert_int_equal(table->file_faults->line, 2);
    rs_tableau_free(table);
}

TEST(ten_stages_and_more_in_scalars) {
    rs_text text = {0};
    rs_text_add(&text, "order = 1\n");
    for (int i = 1; i <= 12; i++) {
        for (int j = 1; j < i; j++)
            rs_text_printf(&text, "a%d%d = %d\n", i, j, 100 * i + j);
        rs_text_printf(&text, "b%d = %d\nc%d = %d\n", i, i, i, i - 1);
    }
    rs_tableau *table = read_table(text.data, NULL);
    assert_int_equal(table->stages, 12);
    assert_string_equal(entry(table, RS_PART_STAGE, 10, 1)->number.text, "1001");
    assert_string_equal(entry(table, RS_PART_STAGE, 12, 11)->number.text, "1211");
    assert_string_equal(entry(table, RS_PART_WEIGHTS, 1, 11)->number.text, "11");
    assert_string_equal(entry(table, RS_PART_ALPHA_SUMS, 1, 12)->number.text, "11");
    rs_tableau_free(table);
    rs_text_clear(&text);
}

static const char bogacki_shampine[] =
    "{\"alpha\": [[], [\"1/2\"], [0, \"3/4\"], [\"2/9\", \"1/3\", \"4/9\"]], \"b\": [\"2/9\", "
    "\"1/3\", \"4/9\", 0],\n"
    " \"bhat\": [\"7/24\", \"1/4\", \"1/3\", \"1/8\"], \"alpha_sums\": [0, \"1/2\", \"3/4\", 1]}";

TEST(a_last_stage_that_is_left_out) {
    static const char *const texts[] = {
        "n_stages = 3\n"
        "A = [[0, 0, 0], [1/2, 0, 0], [0, 3/4, 0]]\n"
        "C = [0, 1/2, 3/4]\n"
        "B = [2/9, 1/3, 4/9]\n"
        "E = [5/72, -1/12, -1/9, 1/8]",

        "a = [0 0 0; 1/2 0 0; 0 3/4 0]\n"
        "b = [0 1/2 3/4 1]\n"
        "c = [2/9 1/3 4/9]\n"
        "c_prime = [7/24 1/4 1/3 1/8]",

        "a21 = 1/2; a32 = 3/4; b1 = 2/9; b2 = 1/3; b3 = 4/9\n"
        "e1 = -5/72; e2 = 1/12; e3 = 1/9; e4 = -1/8",

        "c1 = 1/2; c2 = 3/4; a21 = 1/2; a32 = 3/4; a41 = 2/9; a42 = 1/3; a43 = 4/9\n"
        "btilde1 = 5/72; btilde2 = -1/12; btilde3 = -1/9; btilde4 = 1/8"};
    assert_all_read_as(bogacki_shampine, texts, RS_COUNT(texts));
}

TEST(an_interpolant_in_powers_becomes_dense_rows) {
    rs_tableau *table = read_table("A = [0 0; 1 0]; b = [1/2 1/2]; P = [1 -1/2; 0 1/2]", NULL);
    assert_int_equal(table->parts[RS_PART_DENSE].rows, 1);
    assert_near(rs_number_get_d(&entry(table, RS_PART_DENSE, 1, 1)->number), -0.5, 0);
    assert_int_equal(table->file_fault_count, 0);
    rs_tableau_free(table);
    table = read_table("A = [0 0; 1 0]; b = [1/2 1/2]; P = [1 -1/2; 1/9 1/2]", NULL);
    require(table->file_fault_count == 1 && strcmp(table->file_faults->kind, "dense") == 0);
    assert_contains(table->file_faults->message, "row 2 of P");
    rs_tableau_free(table);
}

TEST(a_stage_that_wrongly_reuses_f_is_a_fault) {
    rs_tableau *table = read_table("ros_A(1) = 2; ros_C(1) = -4; ros_M(1) = 3; ros_M(2) = 1\n"
                                   "ros_Gamma(1) = 0.5; ros_NewF(2) = .FALSE.",
                                   NULL);
    require(table->file_fault_count == 1);
    assert_string_equal(table->file_faults->entry, "ros_NewF(2)");
    rs_tableau_free(table);
}

TEST(several_tables_are_listed_and_one_is_picked) {
    static const char *const cases[][3] = {
        {"function HeunTableau()\n"
         "A = [0 0; 1 0]; b = [1/2 1/2]\n"
         "end\n"
         "function MidTableau()\n"
         "A = [0 0; 1/2 0]; b = [0 1]\n"
         "end",
         "Heun (line 2), Mid (line 5)", "mid"},
        {"heun_a = [1]; heun_b = [1/2 1/2]\nmid_a = [1/2]; mid_b = [0 1]",
         "heun (line 1), mid (line 2)", "MID"},
        {"subroutine co\na21 = 1; b1 = .5; b2 = .5\na21 = .5; b1 = 0; b2 = 1",
         "co-1 (line 2), co-2 (line 3)", "co-2"},
        {"a21 = 1; b1 = 1/2; b2 = 1/2\na21 = 1/2; b1 = 0; b2 = 1", "1 (line 1), 2 (line 2)", "2"},
        {"subroutine coef\n"
         "select case (n)\n"
         "case (1)\n"
         "a21 = 1; b1 = .5; b2 = .5\n"
         "case (2)\n"
         "a21 = .5; b2 = 1\n"
         "end select",
         "coef-1 (line 4), coef-2", "coef-2"},
        {"{'heun': {'A': [[1]], 'b': [.5, .5]},\n"
         " 'mid': {'A': [[.5]], 'b': [0, 1]}}",
         "heun (line 1), mid", "mid"},
        {"Heun\n"
         "0 |\n"
         "1 | 1\n"
         "  | 1/2 1/2\n"
         "\n"
         "Mid\n"
         "0 |\n"
         "1/2 | 1/2\n"
         " | 0 1",
         "Heun (line 3), Mid", "Mid"},
        {"{\"heun\": {\"alpha\": [[], [1]], \"b\": [0.5, 0.5]},\n"
         " \"mid\": {\"alpha\": [[], [0.5]], \"b\": [0, 1]}}",
         "heun (line 1), mid (line 2)", "mid"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        assert_rejected(cases[k][0], NULL, "holds 2 tables; pick one with --table NAME");
        assert_rejected(cases[k][0], NULL, cases[k][1]);
        assert_rejected(cases[k][0], &(rs_load_options){.table = "euler"},
                        "no table named 'euler'");
        rs_tableau *table = read_table(cases[k][0], &(rs_load_options){.table = cases[k][2]});
        assert_near(rs_number_get_d(&entry(table, RS_PART_STAGE, 2, 1)->number), 0.5, 0);
        rs_tableau_free(table);
    }
}

TEST(an_ambiguous_file_names_the_flag_that_settles_it) {
    const char *both =
        "a = [0 0; 1 0]; Gamma = [.5 0; 1 .5]; C = [0 0; 4 0]; gamma = .5; b = [.3 .1]";
    assert_rejected(both, NULL, "--input-form classical or --input-form transformed");
    for (rs_form form = RS_FORM_CLASSICAL; form <= RS_FORM_TRANSFORMED; form++) {
        rs_tableau *table = read_table(both, &(rs_load_options){.form = form});
        assert_int_equal(table->form, form);
        assert_string_equal(entry(table, RS_PART_COUPLING, 2, 1)->label,
                            form == RS_FORM_CLASSICAL ? "Gamma[2,1]" : "C[2,1]");
        rs_tableau_free(table);
    }
    const char *lone_gamma = "gamma = 0.5; A = [0 0; 1 0]; b = [.5 .5]";
    assert_rejected(lone_gamma, NULL, "--scheme rk");
    rs_tableau_free(read_table(lone_gamma, &(rs_load_options){.scheme = RS_SCHEME_RK}));
}

TEST(a_comment_states_the_scheme_and_the_claims) {
    rs_tableau *table = read_table(
        "! rowsmith: scheme=da order=2 embedded_order=1 digits=12 prefix=b_ later=1 "
        "alpha_sums=computed\n"
        "! name: \"My \\\"own\\\" \"\n"
        "!       \"method\"\n"
        "b_alpha = [0 0; 1 0]; b_gamma = [.5 0; 1 .5]; b_b = [.5 .5]; b_bhat = [1 0]; b_c = [0 1]",
        NULL);
    assert_int_equal(table->scheme, RS_SCHEME_DA);
    assert_int_equal(table->claims.ode, 2);
    assert_int_equal(table->claims.embedded_ode, 1);
    assert_int_equal(table->digits, 12);
    assert_false(rs_tableau_has(table, RS_PART_ALPHA_SUMS));
    assert_string_equal(table->name, "My \"own\" method");
    rs_tableau_free(table);
    assert_rejected("\n# rowsmith: order=15", NULL, "in:2: order is '15'");
}

TEST(a_changed_digit_in_any_copy_is_a_fault) {
    char text[] = "double x_a[] = {0.33333333333333331}, x_b[] = {-0.5, 1.5};\n"
                  "long double x_a_l[] = {0.333333333333333333342L}, x_b_l[] = {-0.5L, 1.5L};\n"
                  "char *x_a_str[] = {\"0.333333333333333333333333333333\"};\n"
                  "char *x_b_str[] = {\"-0.5\", \"1.5\"};";
    rs_tableau *table = read_table(text, NULL);
    assert_string_equal(entry(table, RS_PART_STAGE, 2, 1)->label, "x_a_str[1]");
    assert_int_equal(table->file_fault_count, 0);
    rs_tableau_free(table);
    static const char *const names[] = {"x_a[1]", "x_a_l[1]", "x_a_str[1]"};
    char *number = text;
    for (int k = 0; k < RS_COUNT(names); k++) {
        number = strstr(number + 1, "0.333");
        require(number);
        number[15] = '4';
        table = read_table(text, NULL);
        require(table->file_fault_count == 1);
        assert_string_equal(table->file_faults->entry, names[k]);
        rs_tableau_free(table);
        number[15] = '3';
    }
}

TEST(every_typed_file_reads_as_its_twin) {
    static const char *const files[] = {
        "cash-karp.arrays.c", "cash-karp.numpy.py",  "kpp-ros3.packed.f90",   "rkf45.from-pdf.txt",
        "rodas4p.scalars.f",  "rodas5p.matrices.jl", "tsit5.spreadsheet.csv", "tsit5da.paper.txt"};
    need_shared();
    for (int k = 0; k < RS_COUNT(files); k++) {
        rs_tableau *table = load_table(SHARED "typed/%s", files[k]);
        rs_tableau *twin =
            load_table(SHARED "tableaus/%.*s.json", (int)strcspn(files[k], "."), files[k]);
        assert_same_entries(table, twin, files[k]);
        assert_int_equal(table->scheme, twin->scheme);
        rs_tableau_free(table);
        rs_tableau_free(twin);
    }
}

TEST(boosts_header_reads_as_it_is_installed) {
    const char *header = "/usr/include/boost/numeric/odeint/stepper/rosenbrock4.hpp";
    if (run("test -r %s", header).status != 0)
        skip();
    rs_tableau *table = load_table("%s", header);
    assert_int_equal(table->stages, 6);
    assert_int_equal(table->claims.ode, 4);
    assert_int_equal(table->claims.embedded_ode, 3);
    assert_int_equal(table->parts[RS_PART_DENSE].rows, 2);
    assert_string_equal(entry(table, RS_PART_GAMMA_SUMS, 1, 4)->label, "d4");
    assert_string_equal(entry(table, RS_PART_WEIGHTS, 1, 4)->label, "a54");
    assert_near(rs_number_get_d(&entry(table, RS_PART_COUPLING, 2, 1)->number), -5.6688, 0);
    rs_tableau_free(table);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(julia_and_matlab),
        cmocka_unit_test(python_and_rust),
        cmocka_unit_test(c_and_cpp),
        cmocka_unit_test(fortran),
        cmocka_unit_test(the_transformed_form),
        cmocka_unit_test(the_classical_form),
        cmocka_unit_test(entries_keep_their_names_and_lines),
        cmocka_unit_test(an_integer_division_is_a_fault_with_its_repair),
        cmocka_unit_test(ten_stages_and_more_in_scalars),
        cmocka_unit_test(a_last_stage_that_is_left_out),
        cmocka_unit_test(an_interpolant_in_powers_becomes_dense_rows),
        cmocka_unit_test(a_stage_that_wrongly_reuses_f_is_a_fault),
        cmocka_unit_test(several_tables_are_listed_and_one_is_picked),
        cmocka_unit_test(an_ambiguous_file_names_the_flag_that_settles_it),
        cmocka_unit_test(a_comment_states_the_scheme_and_the_claims),
        cmocka_unit_test(a_changed_digit_in_any_copy_is_a_fault),
        cmocka_unit_test(every_typed_file_reads_as_its_twin),
        cmocka_unit_test(boosts_header_reads_as_it_is_installed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
