// Rejects wrong point matches between two scans.
//
// Moving a rigid object keeps its distances, so any two right matches agree on the distance between
// their points. The largest set of matches that all agree is a maximum clique.

#include <maxclique.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <random>
#include <vector>

using Point = std::array<double, 3>;

struct Match {
    Point before, after;
};

static double distance(const Point &a, const Point &b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

// The first `right` matches follow one turn and shift, with a little noise. The rest are random.
static std::vector<Match> make_matches(size_t count, size_t right) {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> anywhere(0, 1), noise(-0.002, 0.002);
    std::vector<Match> matches;
    while (matches.size() < count) {
        const Point p = {anywhere(random), anywhere(random), anywhere(random)};
        const Point moved = {1 - p[1] + noise(random), p[0] + noise(random), p[2] + noise(random)};
        const Point wrong = {anywhere(random), anywhere(random), anywhere(random)};
        matches.push_back({p, matches.size() < right ? moved : wrong});
    }
    return matches;
}

int main() {
    const size_t right = 50;
    const auto matches = make_matches(1000, right);

    std::vector<uint32_t> ends;
    for (uint32_t i = 0; i < matches.size(); i++) {
        for (uint32_t j = 0; j < i; j++) {
            const double before = distance(matches[i].before, matches[j].before);
            if (std::abs(before - distance(matches[i].after, matches[j].after)) < 0.01) {
                ends.insert(ends.end(), {i, j});
            }
        }
    }

    maxclique_graph *graph = nullptr;
    maxclique_solution *solution = nullptr;
    const bool has_failed = maxclique_graph_from_edges(matches.size(), ends.data(), ends.size() / 2, &graph) ||
                            maxclique_solve(graph, nullptr, &solution);
    const std::unique_ptr<maxclique_graph, decltype(&maxclique_graph_free)> graph_owner(graph, maxclique_graph_free);
    const std::unique_ptr<maxclique_solution, decltype(&maxclique_solution_free)> owner(solution, maxclique_solution_free);
    if (has_failed) {
        std::fprintf(stderr, "%s\n", maxclique_last_error());
        return 1;
    }

    const size_t kept = maxclique_solution_size(solution);
    size_t kept_right = 0;
    for (size_t i = 0; i < kept; i++) {
        kept_right += maxclique_solution_vertices(solution)[i] < right;
    }
    std::printf("Kept %zu of %zu matches, with %zu of the %zu right ones\n", kept, matches.size(), kept_right, right);
    return kept == right && kept_right == right ? 0 : 1;
}
