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
  // The search was cancelled.
  MAXCLIQUE_STATUS_INTERRUPTED = 5,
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

// The best solution found, and what is proven about it.
typedef struct maxclique_solution maxclique_solution;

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

// The number of distinct edges, or 0 for null.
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

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MAXCLIQUE_H */
