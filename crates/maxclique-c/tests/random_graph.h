#ifndef RANDOM_GRAPH_H
#define RANDOM_GRAPH_H

#include <stdint.h>
#include <stdlib.h>

/* The ends of the edges of G(vertices, percent / 100). The caller frees them. */
static uint32_t *random_edges(uint32_t vertices, unsigned percent, uint64_t seed, size_t *edge_count) {
    uint32_t *ends = malloc(sizeof *ends * vertices * vertices);
    size_t filled = 0;
    for (uint32_t u = 0; ends && u < vertices; u++) {
        for (uint32_t v = 0; v < u; v++) {
            seed = seed * 6364136223846793005u + 1442695040888963407u;
            if ((seed >> 33) % 100 < percent) {
                ends[filled++] = u;
                ends[filled++] = v;
            }
        }
    }
    *edge_count = filled / 2;
    return ends;
}

#endif
