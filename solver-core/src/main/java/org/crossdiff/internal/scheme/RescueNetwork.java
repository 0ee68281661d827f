package org.crossdiff.internal.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.PlacedNetwork;
import org.crossdiff.internal.problem.Opening;
import org.crossdiff.internal.rescue.Passage;

/**
 * The unknown cells as the rescue numbers them: without padding, and with a node for each point of an opening. A point comes
 * just before its cell, so that incomplete factors eliminate it exactly.
 */
final class RescueNetwork {
    final Network network;
    /** By node, the position of the cell that it is or lies beside. */
    final int[] positions;
    /** The name of each face for {@link FaceTraits}, if there are any. */
    final int[] faces;

    final List<Passage.Gate> points = new ArrayList<>();
    final List<Passage.Gate> outflows = new ArrayList<>();
    /** By position, the node of its cell, or -1; only if there are openings. */
    final int[] nodeAt;

    private final BitSet isPoint = new BitSet();

    RescueNetwork(PlacedNetwork graph, List<Opening> openings, Layout layout) {
        if (openings.isEmpty()) {
            network = graph.network();
            positions = graph.positions();
            faces = graph.faces();
            nodeAt = new int[0];
            return;
        }
        Network cells = graph.network();
        nodeAt = graph.cellsByPosition(layout.length);
        int[] node = number(cells, openings);
        Arrays.setAll(nodeAt, position -> nodeAt[position] < 0 ? -1 : node[nodeAt[position]]);
        int added = node[cells.cells()] - cells.cells();
        int links = cells.faces() + added;
        network = new Network(
                new double[cells.cells() + added],
                cells.fixedNodes(),
                new int[links],
                new int[links],
                Arrays.copyOf(cells.transmissibility(), links));
        positions = new int[network.cells()];
        faces = Arrays.copyOf(graph.faces(), links);
        for (int cell = 0; cell < cells.cells(); cell++) {
            network.volume()[node[cell]] = cells.volume()[cell];
            positions[node[cell]] = graph.positions()[cell];
        }
        for (int face = 0; face < cells.faces(); face++) {
            network.from()[face] = node[cells.from()[face]];
            network.to()[face] = node[cells.to()[face]];
        }
        addGates(openings, layout, cells.faces());
    }

    boolean isPoint(int node) {
        return isPoint.get(node);
    }

    /** Returns the node of each cell and fixed node, and one more. It takes {@link #nodeAt} to hold the cells. */
    private int[] number(Network cells, List<Opening> openings) {
        int[] node = new int[cells.cells() + cells.fixedNodes() + 1];
        for (Opening opening : openings) {
            for (int face = 0; face < opening.faces.size(); face++) {
                if (!opening.isOutflow()
                        && !opening.overruled.get(face)
                        && nodeAt[opening.faces.get(face).position()] >= 0) {
                    node[nodeAt[opening.faces.get(face).position()]]++;
                }
            }
        }
        for (int cell = 1; cell < node.length; cell++) {
            node[cell] += node[cell - 1] + 1;
        }
        return node;
    }

    private void addGates(List<Opening> openings, Layout layout, int firstLink) {
        int number = 0;
        for (Opening opening : openings) {
            for (int face = 0; face < opening.faces.size(); face++, number++) {
                Layout.FluxFace place = opening.faces.get(face);
                int cell = nodeAt[place.position()];
                if (cell < 0 || opening.overruled.get(face)) {
                    continue;
                }
                if (opening.isOutflow()) {
                    outflows.add(new Passage.Gate(cell, -1, opening, face, number));
                    continue;
                }
                int point = isPoint.previousClearBit(cell - 1);
                int link = firstLink + points.size();
                isPoint.set(point);
                positions[point] = place.position();
                network.from()[link] = cell;
                network.to()[link] = point;
                network.transmissibility()[link] = opening.transmissibility(face, layout) / layout.unitVolume;
                faces[link] = place.contact().face();
                points.add(new Passage.Gate(point, link, opening, face, number));
            }
        }
    }
}
