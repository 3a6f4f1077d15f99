/* The mean time to build, solve and free G(50, 0.5), with the default options. */
#define _POSIX_C_SOURCE 200809L

#include <maxclique.h>
#include <stdio.h>
#include <time.h>

#include "random_graph.h"

static double microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

int main(void) {
    const uint64_t calls = 10000;
    double total = 0;
    for (uint64_t seed = 0; seed < calls; seed++) {
        size_t edge_count;
        uint32_t *ends = random_edges(50, 50, seed, &edge_count);
        maxclique_graph *graph;
        maxclique_solution *solution;
        total -= microseconds();
        if (maxclique_graph_from_edges(50, ends, edge_count, &graph) || maxclique_solve(graph, NULL, &solution)) return 1;
        maxclique_solution_free(solution);
        maxclique_graph_free(graph);
        total += microseconds();
        free(ends);
    }
    printf("%.1f microseconds a call\n", total / (double)calls);
    return 0;
}
