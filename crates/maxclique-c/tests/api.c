/* The C API, as an embedder uses and misuses it. */
#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <maxclique.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "random_graph.h"

#define CHECK(condition)                                                                       \
    do {                                                                                       \
        if (!(condition)) {                                                                    \
            fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, maxclique_last_error()); \
            exit(1);                                                                           \
        }                                                                                      \
    } while (0)

#define REFUSED(call, words) \
    CHECK((call) == MAXCLIQUE_ERROR_INVALID_ARGUMENT && strstr(maxclique_last_error(), words))

static maxclique_graph *random_graph(uint32_t vertices, unsigned percent, uint64_t seed) {
    size_t edge_count;
    uint32_t *ends = random_edges(vertices, percent, seed, &edge_count);
    maxclique_graph *graph;
    CHECK(!maxclique_graph_from_edges(vertices, ends, edge_count, &graph));
    free(ends);
    return graph;
}

/* Checks the status, and returns the size. */
static size_t solve(const maxclique_graph *graph, const maxclique_options *options, maxclique_status status) {
    maxclique_solution *solution;
    CHECK(!maxclique_solve(graph, options, &solution) && maxclique_solution_status(solution) == status);
    size_t size = maxclique_solution_size(solution);
    CHECK(status != MAXCLIQUE_STATUS_OPTIMAL || maxclique_solution_bound(solution) == maxclique_solution_value(solution));
    maxclique_solution_free(solution);
    return size;
}

static void each_problem_is_solved_from_rows(void) {
    /* A triangle on 1, 2 and 4, with 0 joined to 1, and 3 alone. */
    const size_t starts[] = {0, 1, 3, 5, 5, 5};
    const uint32_t neighbours[] = {1, 2, 4, 4, 1}, triangle[] = {1, 2, 4};
    maxclique_graph *graph;
    maxclique_solution *solution;
    CHECK(!maxclique_graph_from_rows(5, starts, neighbours, 5, &graph));
    CHECK(maxclique_graph_vertex_count(graph) == 5 && maxclique_graph_edge_count(graph) == 4);
    CHECK(!maxclique_solve(graph, NULL, &solution) && maxclique_solution_size(solution) == 3);
    CHECK(!memcmp(maxclique_solution_vertices(solution), triangle, sizeof triangle));
    maxclique_solution_free(solution);

    maxclique_options *options = maxclique_options_new();
    CHECK(!maxclique_options_set_problem(options, MAXCLIQUE_PROBLEM_INDEPENDENT_SET));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_OPTIMAL) == 3);
    CHECK(!maxclique_options_set_problem(options, MAXCLIQUE_PROBLEM_VERTEX_COVER));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_OPTIMAL) == 2);
    CHECK(!maxclique_options_set_target(options, 1));
    solve(graph, options, MAXCLIQUE_STATUS_TARGET_IMPOSSIBLE);
    maxclique_options_free(options);

    const int64_t integers[] = {INT64_C(1) << 60, 1, 1, 1, 1};
    const double fractions[] = {0.5, 1, 1, 3.5, 1}, faulty[] = {1, 1, NAN, 1, 1};
    CHECK(!maxclique_graph_set_integer_weights(graph, integers, 5) && !maxclique_solve(graph, NULL, &solution));
    CHECK(maxclique_solution_integer_value(solution) == integers[0] + 1);
    maxclique_solution_free(solution);
    CHECK(!maxclique_graph_set_weights(graph, fractions, 5));
    REFUSED(maxclique_graph_set_weights(graph, faulty, 5), "vertex 2");
    CHECK(solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL) == 1 && maxclique_graph_edge_count(graph) == 4);
    maxclique_graph_free(graph);
}

static void bad_arguments_are_refused(void) {
    const uint32_t ends[] = {0, 7};
    const size_t backwards[] = {2, 1}, too_far[] = {0, 3};
    maxclique_graph *graph;
    maxclique_solution *solution;
    REFUSED(maxclique_graph_from_edges(3, ends, 1, &graph), "vertex 7");
    CHECK(graph == NULL);
    REFUSED(maxclique_graph_from_edges(3, NULL, 1, &graph), "null");
    REFUSED(maxclique_graph_from_edges(9, ends, 1, NULL), "null");
    REFUSED(maxclique_graph_from_edges(9, ends, SIZE_MAX, &graph), "longer");
    REFUSED(maxclique_graph_from_rows(1, backwards, ends, 2, &graph), "row 0");
    REFUSED(maxclique_graph_from_rows(1, too_far, ends, 2, &graph), "row 0");
    CHECK(maxclique_graph_from_rows(SIZE_MAX, too_far, ends, 2, &graph) == MAXCLIQUE_ERROR_TOO_LARGE);
    REFUSED(maxclique_solve(NULL, NULL, &solution), "graph");
    CHECK(maxclique_solution_status(solution) == MAXCLIQUE_STATUS_NONE);

    maxclique_options *options = maxclique_options_new();
    REFUSED(maxclique_options_set_problem(options, 3), "maxclique_problem");
    REFUSED(maxclique_options_set_time_limit(options, NAN), "time limit");
    REFUSED(maxclique_options_set_cancel(options, NULL), "cancel");
    REFUSED(maxclique_options_set_threads(NULL, 1), "options");
    maxclique_options_free(options);

    CHECK(!maxclique_graph_from_edges(0, NULL, 0, &graph) && solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL) == 0);
    maxclique_graph_free(graph);
}

static void *cancel_soon(void *cancel) {
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    maxclique_cancel_request(cancel);
    return NULL;
}

static void a_hard_search_can_be_stopped(void) {
    maxclique_graph *graph = random_graph(700, 90, 1);
    maxclique_options *options = maxclique_options_new();
    maxclique_cancel *cancel = maxclique_cancel_new();
    pthread_t thread;
    CHECK(!maxclique_options_set_time_limit(options, 0.05));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_TIME_LIMIT) > 30);
    CHECK(!maxclique_options_set_time_limit(options, INFINITY) && !maxclique_options_set_cancel(options, cancel));
    CHECK(!pthread_create(&thread, NULL, cancel_soon, cancel));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_INTERRUPTED) > 30);
    CHECK(!pthread_join(thread, NULL));
    maxclique_cancel_free(cancel);
    maxclique_options_free(options);
    maxclique_graph_free(graph);
}

static void *solve_shared(void *graph) {
    return (void *)(uintptr_t)solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL);
}

static void threads_and_a_forked_child_get_the_same_answer(void) {
    /* Hard enough that each search starts threads of its own. */
    maxclique_graph *graph = random_graph(220, 75, 2);
    const size_t omega = solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL);
    pthread_t threads[16];
    for (int i = 0; i < 16; i++) CHECK(!pthread_create(&threads[i], NULL, solve_shared, graph));
    for (int i = 0; i < 16; i++) {
        void *size;
        CHECK(!pthread_join(threads[i], &size) && (uintptr_t)size == omega);
    }
    int status;
    const pid_t child = fork();
    if (child == 0) _exit(solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL) != omega);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    maxclique_graph_free(graph);
}

static int add_sizes_until_five(const uint32_t *vertices, size_t size, void *total) {
    CHECK(size < 2 || vertices[0] < vertices[1]);
    return (*(size_t *)total += size) > 5;
}

static void maximal_cliques_are_listed_and_vertices_fixed(void) {
    const uint32_t ends[] = {0, 1, 0, 2, 1, 2, 2, 3}, tail[] = {3, 0};
    maxclique_graph *graph, *large = random_graph(300, 90, 1);
    maxclique_maximal_sets *sets;
    size_t total = 0;
    CHECK(!maxclique_graph_from_edges(4, ends, 4, &graph));
    CHECK(!maxclique_list_maximal(graph, NULL, 1, add_sizes_until_five, &total, &sets) && total == 5);
    CHECK(maxclique_maximal_sets_status(sets) == MAXCLIQUE_STATUS_OPTIMAL && maxclique_maximal_sets_count(sets) == 2);
    CHECK(maxclique_maximal_sets_largest_size(sets) == 3 && maxclique_maximal_sets_count_of_size(sets, 2) == 1);
    maxclique_maximal_sets_free(sets);
    CHECK(!maxclique_list_maximal(graph, NULL, 3, NULL, NULL, &sets) && maxclique_maximal_sets_count(sets) == 1);
    maxclique_maximal_sets_free(sets);
    CHECK(!maxclique_list_maximal(large, NULL, 1, add_sizes_until_five, &total, &sets));
    CHECK(maxclique_maximal_sets_status(sets) == MAXCLIQUE_STATUS_INTERRUPTED && maxclique_maximal_sets_count(sets) == 1);
    maxclique_maximal_sets_free(sets);

    maxclique_options *options = maxclique_options_new();
    CHECK(!maxclique_options_set_reproducible(options, 1) && !maxclique_options_set_include(options, tail, 1));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_OPTIMAL) == 2);
    CHECK(!maxclique_options_set_include(options, tail, 2));
    REFUSED(maxclique_list_maximal(graph, options, 1, NULL, NULL, &sets), "0 and 3 are not adjacent");
    CHECK(!maxclique_options_set_include(options, NULL, 0) && !maxclique_options_set_exclude(options, ends, 4));
    CHECK(solve(graph, options, MAXCLIQUE_STATUS_OPTIMAL) == 1);
    maxclique_options_free(options);
    maxclique_graph_free(graph);
    maxclique_graph_free(large);
}

static int stop_at_fifty(const maxclique_solution *solution, void *size) {
    CHECK(maxclique_solution_size(solution) > *(size_t *)size);
    return (*(size_t *)size = maxclique_solution_size(solution)) >= 50;
}

static void cancel_when_told(const maxclique_progress *progress, void *cancel) {
    CHECK(maxclique_progress_best(progress) <= maxclique_progress_bound(progress) && maxclique_progress_seconds(progress) > 0);
    maxclique_cancel_request(cancel);
}

static void groups_are_ranked_and_a_run_is_steered(void) {
    const size_t starts[] = {0, 3, 5};
    const uint32_t members[] = {0, 1, 2, 2, 3};
    const int64_t prices[] = {7, 1, 6, 2, 4};
    maxclique_graph *bids, *hard = random_graph(500, 90, 1);
    REFUSED(maxclique_graph_from_groups(5, starts, 2, members, 4, &bids), "group 1 runs");
    REFUSED(maxclique_graph_from_groups(3, starts, 2, members, 5, &bids), "vertex 3");
    CHECK(!maxclique_graph_from_groups(5, starts, 2, members, 5, &bids) && !maxclique_graph_set_integer_weights(bids, prices, 5));

    maxclique_options *options = maxclique_options_new();
    maxclique_top_solutions *top;
    CHECK(!maxclique_options_set_problem(options, MAXCLIQUE_PROBLEM_INDEPENDENT_SET) && !maxclique_options_set_start(options, members, 2));
    CHECK(!maxclique_solve_top(bids, options, 9, &top) && maxclique_top_solutions_status(top) == MAXCLIQUE_STATUS_OPTIMAL);
    CHECK(maxclique_top_solutions_count(top) == 3 && !maxclique_top_solutions_get(top, 3));
    CHECK(maxclique_solution_integer_value(maxclique_top_solutions_get(top, 1)) == 10);
    maxclique_top_solutions_free(top);

    size_t size = 0;
    CHECK(!maxclique_options_set_problem(options, MAXCLIQUE_PROBLEM_CLIQUE) && !maxclique_options_set_gap(options, 5));
    REFUSED(maxclique_options_set_gap(options, NAN), "gap");
    CHECK(solve(hard, options, MAXCLIQUE_STATUS_GAP_REACHED) > 2);
    CHECK(!maxclique_options_set_gap(options, 0) && !maxclique_options_set_solution_callback(options, stop_at_fifty, &size));
    const size_t kept = solve(hard, options, MAXCLIQUE_STATUS_INTERRUPTED);
    CHECK(kept == size && size >= 50);

    maxclique_cancel *cancel = maxclique_cancel_new();
    CHECK(!maxclique_options_set_solution_callback(options, NULL, NULL) && !maxclique_options_set_cancel(options, cancel));
    CHECK(!maxclique_options_set_progress_callback(options, cancel_when_told, cancel));
    CHECK(solve(hard, options, MAXCLIQUE_STATUS_INTERRUPTED) > 2);
    maxclique_cancel_free(cancel);
    maxclique_options_free(options);
    maxclique_graph_free(bids);
    maxclique_graph_free(hard);
}

/* The leak checker judges this one. */
static void many_small_calls_leave_nothing_behind(void) {
    for (uint64_t seed = 0; seed < 10000; seed++) {
        maxclique_graph *graph = random_graph(50, 50, seed);
        CHECK(solve(graph, NULL, MAXCLIQUE_STATUS_OPTIMAL) >= 5);
        maxclique_graph_free(graph);
    }
}

int main(void) {
    each_problem_is_solved_from_rows();
    bad_arguments_are_refused();
    a_hard_search_can_be_stopped();
    maximal_cliques_are_listed_and_vertices_fixed();
    groups_are_ranked_and_a_run_is_steered();
    threads_and_a_forked_child_get_the_same_answer();
    many_small_calls_leave_nothing_behind();
    printf("The C API of maxclique %s passed\n", maxclique_version());
    return 0;
}
