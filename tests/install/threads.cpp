// The installed library from C++: threads that share a table and a method, and each load, check,
// refine, derive, emit and integrate, must get what a single thread gets.
#include <cmath>
#include <iostream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <rowsmith/rowsmith.h>

static void must(rs_status status, const rs_error &error) {
    if (status != RS_OK)
        throw std::runtime_error(error.message);
}

static std::string take(char *text) {
    const std::string copy = text;
    rs_free(text);
    return copy;
}

static std::string describe(const rs_tableau *table) {
    rs_error error;
    rs_report *report;
    char *header;
    must(rs_check(&report, table, nullptr, &error), error);
    must(rs_emit(&header, nullptr, table, "c", nullptr, &error), error);
    const std::string text = take(rs_report_json(report)) + take(header);
    rs_report_free(report);
    return text;
}

static std::string derive_and_refine() {
    rs_error error;
    rs_recipe *recipe;
    rs_tableau *derived, *refined;
    rs_derive_options options = {};
    options.digits = 20;
    options.threads = 1;
    must(rs_recipe_load(&recipe, "rodas3p", &error), error);
    must(rs_derive(&derived, recipe, &options, &error), error);
    must(rs_refine(&refined, nullptr, derived, 40, &error), error);
    const std::string text = describe(refined);
    rs_tableau_free(refined);
    rs_tableau_free(derived);
    rs_recipe_free(recipe);
    return text;
}

static std::string integrate(const rs_method *method) {
    rs_problem problem = {};
    problem.size = 1;
    problem.f = [](double t, const double *y, double *out, void *) {
        out[0] = -y[0] * y[0] * std::cos(t);
        return 0;
    };
    const double start = 1;
    rs_error error;
    rs_solver *solver;
    must(rs_solver_new(&solver, method, &problem, nullptr, 0, &start, &error), error);
    must(rs_solver_advance(solver, 3, &error), error);
    const std::string bytes(reinterpret_cast<const char *>(rs_solver_state(solver)), sizeof start);
    rs_solver_free(solver);
    return bytes;
}

int main() {
    rs_error error;
    rs_tableau *table;
    rs_method *method;
    must(rs_tableau_load(&table, "tsit5da", nullptr, &error), error);
    must(rs_method_from_table(&method, table, &error), error);
    const auto work = [&] { return describe(table) + derive_and_refine() + integrate(method); };

    std::vector<std::string> results(4);
    std::vector<std::thread> threads;
    for (std::string &result : results)
        threads.emplace_back([&] {
            result = work();
            rs_thread_cleanup();
        });
    for (std::thread &thread : threads)
        thread.join();
    const bool alike = results == std::vector<std::string>(results.size(), work());
    rs_method_free(method);
    rs_tableau_free(table);
    rs_thread_cleanup();
    std::cout << (alike ? "all threads agree\n" : "the threads differ\n");
    return alike ? 0 : 1;
}
