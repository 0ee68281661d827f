package org.crossdiff.internal.linear.graph;

import java.util.Arrays;
import org.crossdiff.internal.sparse.Groups;

/**
 * Merges cells in about fours, by pairing each with its strongest free neighbour twice over (Notay, "An aggregation-based
 * algebraic multigrid method", 2010). All fixed nodes of an aggregate become one.
 */
final class Aggregation {
    /** A link weaker than this share of a cell's strongest does not pair it. */
    private static final double STRONG = 0.35;

    /** The least that a coarse transmissibility may be, over the sum of the fine ones. */
    private static final double LEAST_RATIO = 0.25;

    final CellGraph fine;
    final CellGraph coarse;
    final int[] parent;

    /** By fine link, the coarse link that it is part of, or -1 inside an aggregate. */
    final int[] coarseLink;

    /** By coarse link, its transmissibility over the sum of its parts'. */
    final double[] ratio;

    Aggregation(CellGraph fine) {
        this.fine = fine;
        parent = pair(fine);
        CellGraph pairs = contract(fine, parent);
        int[] second = pair(pairs);
        for (int cell = 0; cell < parent.length; cell++) {
            parent[cell] = second[parent[cell]];
        }
        coarse = contract(pairs, second);
        coarseLink = new int[fine.neighbour.length];
        ratio = new double[coarse.neighbour.length];
        for (int cell = 0; cell < fine.cells; cell++) {
            mapLinks(cell);
        }
        CoarseFaces faces = new CoarseFaces(fine, coarseLink, coarse);
        faces.straighten();
        for (int cell = 0; cell < coarse.cells; cell++) {
            for (int link = coarse.start[cell]; link < coarse.start[cell + 1]; link++) {
                double exact = faces.transmissibility(cell, link) / coarse.transmissibility[link];
                ratio[link] = exact < 1 ? Math.max(LEAST_RATIO, exact) : 1;
                coarse.transmissibility[link] *= ratio[link];
            }
        }
    }

    private void mapLinks(int cell) {
        int from = parent[cell];
        for (int link = fine.start[cell]; link < fine.start[cell + 1]; link++) {
            int node = fine.neighbour[link];
            int to = node < fine.cells ? parent[node] : fixedNodeOf(from);
            coarseLink[link] = to == from ? -1 : coarse.link(from, to);
        }
    }

    private int fixedNodeOf(int aggregate) {
        int link = coarse.start[aggregate];
        while (coarse.neighbour[link] < coarse.cells) {
            link++;
        }
        return coarse.neighbour[link];
    }

    /** Returns each cell's pair, numbered in order. A cell with no strong free neighbour joins its strongest. */
    private static int[] pair(CellGraph graph) {
        int[] group = new int[graph.cells];
        Arrays.fill(group, -1);
        int groups = 0;
        for (int cell = 0; cell < graph.cells; cell++) {
            if (group[cell] >= 0) {
                continue;
            }
            int strongest = -1;
            int free = -1;
            double[] tau = graph.transmissibility;
            for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
                int node = graph.neighbour[link];
                if (node < graph.cells) {
                    strongest = strongest < 0 || tau[link] > tau[strongest] ? link : strongest;
                    free = group[node] < 0 && (free < 0 || tau[link] > tau[free]) ? link : free;
                }
            }
            if (free >= 0 && tau[free] >= STRONG * tau[strongest]) {
                group[graph.neighbour[free]] = groups;
                group[cell] = groups++;
            } else {
                group[cell] = strongest < 0 ? groups++ : group[graph.neighbour[strongest]];
            }
        }
        return group;
    }

    private static CellGraph contract(CellGraph graph, int[] parent) {
        Groups groups = new Groups(parent, Arrays.stream(parent).max().orElse(-1) + 1);
        int cells = groups.count();
        double[] weight = new double[cells + Math.min(cells, graph.linksToFixedNodes())];
        Centroids centroids = new Centroids(graph.places, weight);
        int[] start = new int[cells + 1];
        // A group of k cells has at least k - 1 links within, each listed twice.
        int[] neighbour = new int[graph.neighbour.length - 2 * (graph.cells - cells)];
        double[] tau = new double[neighbour.length];
        int nodes = cells;
        int links = 0;
        for (int group = 0; group < cells; group++) {
            for (int member = groups.start[group]; member < groups.start[group + 1]; member++) {
                int cell = groups.members[member];
                centroids.add(group, cell, graph.volume[cell]);
                for (int link = graph.start[cell]; link < graph.start[cell + 1]; link++) {
                    int node = graph.neighbour[link];
                    if (node >= graph.cells) {
                        centroids.add(nodes, node, graph.transmissibility[link]);
                    }
                    if (node >= graph.cells || parent[node] != group) {
                        neighbour[links] = node < graph.cells ? parent[node] : nodes;
                        tau[links++] = graph.transmissibility[link];
                    }
                }
            }
            start[group + 1] = links;
            nodes += nodes < weight.length && weight[nodes] > 0 ? 1 : 0;
        }
        return CellGraph.merged(Arrays.copyOf(weight, cells), centroids.first(nodes), start, neighbour, tau);
    }

    /** The weighted mean places of groups of nodes. It sums each group's weight into the array that it is given. */
    private static final class Centroids {
        private final double[][] places;
        private final double[] weights;
        private final double[][] moments;

        Centroids(double[][] places, double[] weights) {
            this.places = places;
            this.weights = weights;
            moments = new double[places.length][weights.length];
        }

        void add(int group, int node, double weight) {
            weights[group] += weight;
            for (int axis = 0; axis < places.length; axis++) {
                moments[axis][group] += weight * places[axis][node];
            }
        }

        double[][] first(int groups) {
            double[][] means = new double[places.length][groups];
            for (int axis = 0; axis < places.length; axis++) {
                for (int group = 0; group < groups; group++) {
                    means[axis][group] = moments[axis][group] / weights[group];
                }
            }
            return means;
        }
    }
}
