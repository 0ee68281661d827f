package org.crossdiff.internal.linear.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.sparse.Groups;

/** One tile's cells in runs, counted from the tile's own first position and entry. */
final class TilePlan {
    /** Each is the number of its cells, and then of the lanes in each slot. */
    final List<int[]> runs = new ArrayList<>();

    /** The earlier tiles that this one touches. */
    final Set<Integer> touched = new HashSet<>();

    int positions;
    int entries;
    boolean touchesGhosts;

    /** Writes the cells' positions, by node. */
    TilePlan(TiledGraph graph, Links links, int[] position) {
        int[] colour = colours(links, graph.lattice().colourBits());
        int degrees = 1;
        int colours = 1;
        for (int cell = 0; cell < links.cells; cell++) {
            degrees = Math.max(degrees, links.degree(cell) + 1);
            colours = Math.max(colours, colour[cell] + 1);
        }
        for (int cell = 0; cell < links.cells; cell++) {
            colour[cell] = (colour[cell] + 1) * degrees - 1 - links.degree(cell);
        }
        Groups sorted = new Groups(colour, colours * degrees);
        for (int hue = 0; hue < colours; hue++) {
            int end = sorted.start[(hue + 1) * degrees];
            for (int from = sorted.start[hue * degrees]; from < end; from += RunLayout.LONGEST) {
                addRun(
                        links,
                        Arrays.copyOfRange(sorted.members, from, Math.min(end, from + RunLayout.LONGEST)),
                        position);
            }
        }
        findTouched(graph.tiles(), links);
        int firstGhost = graph.cells();
        int firstFixed = graph.firstFixed();
        for (int link = 0; firstFixed > firstGhost && link < links.count(); link++) {
            touchesGhosts |= links.neighbour[link] >= firstGhost && links.neighbour[link] < firstFixed;
        }
    }

    /** A cell takes the colour of its box if that is free, and else the first that is. */
    private static int[] colours(Links links, long colourBits) {
        int[] colour = new int[links.cells];
        int[] takenBy = new int[links.cells + 2];
        for (int cell = 0; cell < links.cells; cell++) {
            for (int link = links.start[cell]; link < links.start[cell + 1]; link++) {
                int other = links.neighbour[link] - links.first;
                if (other >= 0 && other < cell) {
                    takenBy[colour[other]] = cell + 1;
                }
            }
            int hue = Long.bitCount(links.place[cell] & colourBits) & 1;
            while (takenBy[hue] == cell + 1) {
                hue++;
            }
            colour[cell] = hue;
        }
        return colour;
    }

    private void addRun(Links links, int[] cells, int[] position) {
        int[] lanes = new int[links.degree(cells[0]) + 1];
        for (int lane = 0; lane < cells.length; lane++) {
            position[links.first + cells[lane]] = positions + lane;
            lanes[links.degree(cells[lane])] = lane + 1;
        }
        for (int degree = lanes.length - 1; degree > 0; degree--) {
            lanes[degree - 1] = Math.max(lanes[degree - 1], lanes[degree]);
            entries += Aligned.padded(lanes[degree]);
        }
        positions += Aligned.padded(cells.length);
        runs.add(lanes);
    }

    private void findTouched(Tiling tiles, Links links) {
        int from = 0;
        int to = 0;
        for (int link = 0; link < links.count(); link++) {
            int node = links.neighbour[link];
            if (node < links.first && (node < from || node >= to)) {
                int tile = tiles.tileOf(node);
                from = tiles.first(tile);
                to = tiles.end(tile);
                touched.add(tile);
            }
        }
    }
}
