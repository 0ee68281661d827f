package org.crossdiff.internal.layout;

import java.util.Arrays;
import org.crossdiff.internal.linear.graph.Links;
import org.crossdiff.internal.linear.graph.TileWalk;
import org.crossdiff.internal.linear.graph.TiledGraph;
import org.crossdiff.internal.parallel.Workers;

/**
 * Any mesh as a list of faces. Nodes below {@link #cells} are unknown cells, numbered so that neighbours are mostly
 * near each other; the next {@code fixedNodes} have given fractions. {@code from} is always a cell, and never equals
 * {@code to}. Two faces may join the same pair, and the cells may fall into separate parts.
 */
public record Network(double[] volume, int fixedNodes, int[] from, int[] to, double[] transmissibility) {
    /** Lists a graph's links, each once. */
    public static Network of(TiledGraph graph, Workers workers) {
        TileWalk walk = new TileWalk(workers);
        int[] first = new int[graph.tiles().count() + 1];
        walk.over(graph, (tile, links, worker) -> forEachFace(links, 0, (face, from, link) -> first[tile + 1]++));
        Arrays.parallelPrefix(first, Math::addExact);
        int faces = first[first.length - 1];
        Network network = new Network(
                new double[graph.cells()], graph.fixedNodes(), new int[faces], new int[faces], new double[faces]);
        walk.over(graph, (tile, links, worker) -> {
            System.arraycopy(links.volume, 0, network.volume, links.first, links.cells);
            forEachFace(links, first[tile], (face, from, link) -> {
                network.from[face] = from;
                network.to[face] = links.neighbour[link];
                network.transmissibility[face] = links.transmissibility[link];
            });
        });
        return network;
    }

    /** Takes a face's number, its first cell and its link from there. */
    @FunctionalInterface
    public interface FaceVisit {
        void accept(int face, int from, int link);
    }

    /** Visits the faces that a tile lists, which it numbers from {@code firstFace} on. */
    public static void forEachFace(Links links, int firstFace, FaceVisit visit) {
        int face = firstFace;
        for (int cell = 0; cell < links.cells; cell++) {
            for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                if (links.neighbour[link] > links.first + cell) {
                    visit.accept(face++, links.first + cell, link);
                }
            }
        }
    }

    public int cells() {
        return volume.length;
    }

    public int faces() {
        return from.length;
    }
}
