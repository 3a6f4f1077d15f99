/* maxclique: an exact maximum clique solver. MIT OR Apache-2.0.
 *
 * A function that can fail returns a maxclique_error, and maxclique_last_error() then says why.
 * Null pointers are detected. Any other pointer must be to what the function asks for, and a
 * handle must not be used after it is freed. Threads may share a handle while none changes it.
 * The library prints nothing, installs no signal handler, and leaves no thread running. */

#ifndef MAXCLIQUE_H
#define MAXCLIQUE_H

/* Made by cbindgen from the crate maxclique-c. */

#include <stddef.h>
#include <stdint.h>

// Why a call failed. Later versions may add codes.
typedef enum {
  // It did not.
  MAXCLIQUE_ERROR_NONE = 0,
  // An argument is null, out of range or inconsistent.
  MAXCLIQUE_ERROR_INVALID_ARGUMENT = 1,
  // The graph is past a limit of the solver.
  MAXCLIQUE_ERROR_TOO_LARGE = 2,
  // The system refused memory.
  MAXCLIQUE_ERROR_OUT_OF_MEMORY = 3,
  // A bug in the library.
  MAXCLIQUE_ERROR_INTERNAL = 4,
} maxclique_error;

// Why a search ended.
typedef enum {
  // There was no search: the solution is null.
  MAXCLIQUE_STATUS_NONE = 0,
  // No solution is better.
  MAXCLIQUE_STATUS_OPTIMAL = 1,
  // The solution is at least as good as the target.
  MAXCLIQUE_STATUS_TARGET_REACHED = 2,
  // No solution is as good as the target.
  MAXCLIQUE_STATUS_TARGET_IMPOSSIBLE = 3,
  // The time limit passed.
  MAXCLIQUE_STATUS_TIME_LIMIT = 4,
  // The search was cancelled, or stopped by a callback.
  MAXCLIQUE_STATUS_INTERRUPTED = 5,
  // The bound is within the gap of the solution.
  MAXCLIQUE_STATUS_GAP_REACHED = 6,
} maxclique_status;

// What to look for.
typedef enum {
  // A maximum clique.
  MAXCLIQUE_PROBLEM_CLIQUE = 0,
  // A maximum independent set.
  MAXCLIQUE_PROBLEM_INDEPENDENT_SET = 1,
  // A minimum vertex cover.
  MAXCLIQUE_PROBLEM_VERTEX_COVER = 2,
} maxclique_problem;

// Stops searches from another thread.
typedef struct maxclique_cancel maxclique_cancel;

// An undirected graph, with vertices numbered from 0. It has its own copy of the edges, without
// loops or repeats.
typedef struct maxclique_graph maxclique_graph;

// What a listing or a count of maximal sets came to.
typedef struct maxclique_maximal_sets maxclique_maximal_sets;

// How to search. The defaults find a maximum clique on all cores, however long that takes.
typedef struct maxclique_options maxclique_options;

// The state of a running search.
typedef struct maxclique_progress maxclique_progress;

// The best solution found, and what is proven about it.
typedef struct maxclique_solution maxclique_solution;

// The best few solutions, in order.
typedef struct maxclique_top_solutions maxclique_top_solutions;

// Is shown a better solution, which lasts until it returns and is not its to free. Anything but 0
// stops the search, which then gives that solution. It must not throw.
typedef int (*maxclique_solution_callback)(const maxclique_solution *solution, void *context);

// Is shown the state of a search, which lasts until it returns. It must not throw.
typedef void (*maxclique_progress_callback)(const maxclique_progress *progress, void *context);

// Is shown one set, whose vertices are in increasing order and last until it returns. Anything but 0
// ends the list. The calls come from the threads of the search, one at a time, and must not throw.
typedef int (*maxclique_visitor)(const uint32_t *vertices, size_t size, void *context);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "1.2.3".
const char *maxclique_version(void);

// Why this thread's last failed call failed. The text lasts until its next failure.
const char *maxclique_last_error(void);

// Has `callback` shown each better solution, on the thread that called maxclique_solve. Of several
// that come within a few milliseconds it may see only the best. `context` is passed on. A null
// `callback` removes an earlier one.
maxclique_error maxclique_options_set_solution_callback(maxclique_options *options,
                                                        maxclique_solution_callback callback,
                                                        void *context);

// Likewise has `callback` shown the progress about 20 times a second. That thread also searches, so
// it should return quickly. It may call maxclique_cancel_request.
maxclique_error maxclique_options_set_progress_callback(maxclique_options *options,
                                                        maxclique_progress_callback callback,
                                                        void *context);

// The size or the weight of the best solution so far, or 0 for null.
double maxclique_progress_best(const maxclique_progress *progress);

// No solution is better than this.
double maxclique_progress_bound(const maxclique_progress *progress);

// The nodes of the search tree so far.
uint64_t maxclique_progress_nodes(const maxclique_progress *progress);

// The seconds since the call.
double maxclique_progress_seconds(const maxclique_progress *progress);

// A guess at the seconds that the whole proof takes, or -1 while there is none.
double maxclique_progress_estimated_seconds(const maxclique_progress *progress);

// Makes a graph whose edge `i` joins `ends[2 * i]` and `ends[2 * i + 1]`.
maxclique_error maxclique_graph_from_edges(size_t vertex_count,
                                           const uint32_t *ends,
                                           size_t edge_count,
                                           maxclique_graph **result);

// Makes a graph from compressed rows: vertex `v` is joined to `neighbours[starts[v]]` up to, but
// not including, `neighbours[starts[v + 1]]`. An edge may be listed from one end or from both.
maxclique_error maxclique_graph_from_rows(size_t vertex_count,
                                          const size_t *starts,
                                          const uint32_t *neighbours,
                                          size_t neighbour_count,
                                          maxclique_graph **result);

// Makes a graph in which every two vertices of a group are adjacent, in memory that is linear in the
// members. Group `g` has `members[starts[g]]` up to, but not including, `members[starts[g + 1]]`. A plain
// edge is a group of two.
maxclique_error maxclique_graph_from_groups(size_t vertex_count,
                                            const size_t *starts,
                                            size_t group_count,
                                            const uint32_t *members,
                                            size_t member_count,
                                            maxclique_graph **result);

// Gives each vertex a weight, so that searches are for the best sum. The weights' magnitudes must
// add up to at most INT64_MAX, and every result is then exact.
maxclique_error maxclique_graph_set_integer_weights(maxclique_graph *graph,
                                                    const int64_t *weights,
                                                    size_t count);

// Likewise for fractional weights, which are rounded to 2^-59 of the sum of the positive ones.
maxclique_error maxclique_graph_set_weights(maxclique_graph *graph,
                                            const double *weights,
                                            size_t count);

// The number of vertices, or 0 for null.
size_t maxclique_graph_vertex_count(const maxclique_graph *graph);

// The number of distinct edges, or 0 for null. For groups, the first call goes through them all.
size_t maxclique_graph_edge_count(const maxclique_graph *graph);

// Frees a graph. Null is ignored.
void maxclique_graph_free(maxclique_graph *graph);

// Shows `visitor` every maximal clique of `min_size` vertices or more, once, in no fixed order; or every
// maximal independent set, if that is the problem. With a null `visitor` it only counts them. `context`
// is passed on, and `options` may be null. Weights and any target are ignored.
maxclique_error maxclique_list_maximal(const maxclique_graph *graph,
                                       const maxclique_options *options,
                                       size_t min_size,
                                       maxclique_visitor visitor,
                                       void *context,
                                       maxclique_maximal_sets **result);

// MAXCLIQUE_STATUS_OPTIMAL if every set was found, and otherwise what cut the list short.
maxclique_status maxclique_maximal_sets_status(const maxclique_maximal_sets *sets);

// How many sets were found, or 0 for null.
uint64_t maxclique_maximal_sets_count(const maxclique_maximal_sets *sets);

// How many of them have `size` vertices.
uint64_t maxclique_maximal_sets_count_of_size(const maxclique_maximal_sets *sets, size_t size);

// The size of the largest, or 0 if there is none.
size_t maxclique_maximal_sets_largest_size(const maxclique_maximal_sets *sets);

// Frees the counts. Null is ignored.
void maxclique_maximal_sets_free(maxclique_maximal_sets *sets);

// Makes the default options. It never returns null.
maxclique_options *maxclique_options_new(void);

// Chooses what to look for: a maxclique_problem.
maxclique_error maxclique_options_set_problem(maxclique_options *options, int problem);

// Searches on this many threads, the caller's included; 0 means every core. A search that ends
// within a fraction of a millisecond starts none.
maxclique_error maxclique_options_set_threads(maxclique_options *options, size_t threads);

// Stops each search this long after its call, with its best solution and a proven bound.
maxclique_error maxclique_options_set_time_limit(maxclique_options *options, double seconds);

// Stops at the first solution whose size or weight is at least `value` (at most, for a vertex
// cover), or proves that there is none.
maxclique_error maxclique_options_set_target(maxclique_options *options, double value);

// Likewise, for an integer that a double would round.
maxclique_error maxclique_options_set_integer_target(maxclique_options *options, int64_t value);

// Stops once the bound differs from the solution's value by at most `share` of it, such as 0.01. It is
// ignored with a target.
maxclique_error maxclique_options_set_gap(maxclique_options *options,
                                          double share);

// Starts from the solution that has `vertices`, and never ends with a worse one. If it is no solution,
// it is repaired.
maxclique_error maxclique_options_set_start(maxclique_options *options,
                                            const uint32_t *vertices,
                                            size_t count);

// Looks only for solutions that have all of `vertices`. It replaces any earlier list.
maxclique_error maxclique_options_set_include(maxclique_options *options,
                                              const uint32_t *vertices,
                                              size_t count);

// Looks only for solutions that have none of `vertices`. It replaces any earlier list.
maxclique_error maxclique_options_set_exclude(maxclique_options *options,
                                              const uint32_t *vertices,
                                              size_t count);

// Unless `is_reproducible` is 0, a search that finishes gives the same vertices on any number of threads.
maxclique_error maxclique_options_set_reproducible(maxclique_options *options,
                                                   int is_reproducible);

// Lets `cancel` stop searches with these options. Either may be freed first.
maxclique_error maxclique_options_set_cancel(maxclique_options *options,
                                             const maxclique_cancel *cancel);

// Frees options. Null is ignored.
void maxclique_options_free(maxclique_options *options);

// Makes a handle for cancelling. It never returns null.
maxclique_cancel *maxclique_cancel_new(void);

// Stops every search that has this handle, now or later. Any thread or signal handler may call it.
void maxclique_cancel_request(const maxclique_cancel *cancel);

// Frees a handle for cancelling. Null is ignored.
void maxclique_cancel_free(maxclique_cancel *cancel);

// Searches `graph`. `options` may be null, for the defaults. A stop is not a failure: it still
// gives a solution.
maxclique_error maxclique_solve(const maxclique_graph *graph,
                                const maxclique_options *options,
                                maxclique_solution **result);

// Why the search ended.
maxclique_status maxclique_solution_status(const maxclique_solution *solution);

// How many vertices the solution has, or 0 for null.
size_t maxclique_solution_size(const maxclique_solution *solution);

// Its vertices in increasing order, which last as long as it does. Null if there are none.
const uint32_t *maxclique_solution_vertices(const maxclique_solution *solution);

// Its weight, or its size if the graph has no weights.
double maxclique_solution_value(const maxclique_solution *solution);

// No solution has a better value, whatever the status. For a vertex cover it is a lower bound.
double maxclique_solution_bound(const maxclique_solution *solution);

// The value, exactly, unless the weights are fractional: then it is rounded.
int64_t maxclique_solution_integer_value(const maxclique_solution *solution);

// The bound, likewise.
int64_t maxclique_solution_integer_bound(const maxclique_solution *solution);

// The nodes of the search tree, over all threads.
uint64_t maxclique_solution_nodes(const maxclique_solution *solution);

// Frees a solution. Null is ignored.
void maxclique_solution_free(maxclique_solution *solution);

// Finds the `count` best maximal solutions, or all of them if there are fewer. `options` may be null.
// Any target, gap and solution callback are ignored.
maxclique_error maxclique_solve_top(const maxclique_graph *graph,
                                    const maxclique_options *options,
                                    size_t count,
                                    maxclique_top_solutions **result);

// MAXCLIQUE_STATUS_OPTIMAL if the list is complete, and otherwise what cut it short.
maxclique_status maxclique_top_solutions_status(const maxclique_top_solutions *top);

// How many solutions there are, or 0 for null.
size_t maxclique_top_solutions_count(const maxclique_top_solutions *top);

// The solution at `index`, from 0 for the best, or null if there is none. It lasts as long as the list,
// and is not freed by itself. Its status is MAXCLIQUE_STATUS_OPTIMAL if its place is proven.
const maxclique_solution *maxclique_top_solutions_get(const maxclique_top_solutions *top,
                                                      size_t index);

// Frees the list and its solutions. Null is ignored.
void maxclique_top_solutions_free(maxclique_top_solutions *top);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MAXCLIQUE_H */
