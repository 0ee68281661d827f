package org.crossdiff.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.graph.CellGraph;
import org.crossdiff.internal.linear.graph.GraphMatrix;
import org.crossdiff.internal.linear.graph.GraphMultigrid;
import org.crossdiff.internal.linear.graph.GraphShape;
import org.crossdiff.internal.linear.graph.RunLayout;

/** A random system on a shaken lattice in the unit square, with weak diagonal links here and there. */
final class RandomGraph extends RandomSystem {
    private final CellGraph graph;
    private final GraphMatrix matrix;
    private final BlockSystem system;
    private final int[] positions;
    private final int[] entries;

    enum Rim {
        CLOSED,
        FIXED_ON_THE_LEFT,

        /** Fixed on the left, with the right half cut off as a closed part. */
        SEVERED
    }

    private record Edge(int from, int to, double transmissibility) {}

    RandomGraph(int size, boolean reacts, int across, Rim rim) {
        super(size);
        int cells = across * across;
        double[] volume = random.doubles(cells, 0.7 / cells, 1.3 / cells).toArray();
        List<Edge> edges = edges(across, rim);
        graph = CellGraph.of(
                volume,
                places(across, rim == Rim.CLOSED ? cells : cells + across),
                edges.stream().mapToInt(Edge::from).toArray(),
                edges.stream().mapToInt(Edge::to).toArray(),
                edges.stream().mapToDouble(Edge::transmissibility).toArray());
        matrix = new GraphMatrix(
                GraphShape.withLevels(graph, RunLayout.of(graph, WORKERS), WORKERS),
                BlockForm.of(size, reacts),
                WORKERS);
        entries = matrix.layout.entries(graph);
        matrix.setStorage(Storage.of(1 / STEP));
        system = new GraphMultigrid(matrix, KERNELS, WORKERS);
        positions = Arrays.copyOf(matrix.layout.position, cells);
        for (int cell = 0; cell < cells; cell++) {
            cell(cell, volume[cell], matrix.local);
        }
        for (Edge edge : edges) {
            boolean fixed = edge.to >= cells;
            FaceBlocks face = face(edge.from, fixed ? -1 : edge.to, edge.transmissibility / across, 1.0 / across);
            put(edge.from, edge.to, face.byFrom(), fixed ? face.byFrom() : face.byTo());
            if (!fixed) {
                put(edge.to, edge.from, face.byTo(), face.byFrom());
            }
        }
    }

    @Override
    BlockSystem system() {
        return system;
    }

    @Override
    BlockEntries entries() {
        return matrix;
    }

    @Override
    int[] positions() {
        return positions;
    }

    private double[][] places(int across, int nodes) {
        int cells = across * across;
        double[][] places = new double[2][nodes];
        for (int node = 0; node < nodes; node++) {
            places[0][node] = node < cells ? (node % across + random.nextDouble(0.4, 0.6)) / across : 0;
            int row = node < cells ? node / across : node - cells;
            places[1][node] = (row + random.nextDouble(0.4, 0.6)) / across;
        }
        return places;
    }

    private List<Edge> edges(int across, Rim rim) {
        List<Edge> edges = new ArrayList<>();
        for (int cell = 0; cell < across * across; cell++) {
            int i = cell % across;
            boolean right = i + 1 < across && !(rim == Rim.SEVERED && i == across / 2);
            boolean up = cell / across + 1 < across;
            if (right) {
                edges.add(new Edge(cell, cell + 1, random.nextDouble(0.7, 1.3)));
            }
            if (up) {
                edges.add(new Edge(cell, cell + across, random.nextDouble(0.7, 1.3)));
            }
            if (right && up && random.nextBoolean()) {
                edges.add(new Edge(cell, cell + across + 1, random.nextDouble(0.01, 0.2)));
            }
            if (i == 0 && rim != Rim.CLOSED) {
                edges.add(new Edge(cell, across * across + cell / across, 2));
            }
        }
        return edges;
    }

    private void put(int cell, int node, float[] own, float[] coupling) {
        int link = graph.start[cell];
        while (graph.neighbour[link] != node) {
            link++;
        }
        store(coupling, matrix.coupling, entries[link]);
        for (int entry = 0; entry < own.length; entry++) {
            Aligned.add(matrix.diagonal[entry], positions[cell], own[entry]);
            Aligned.add(matrix.excess[entry], positions[cell], own[entry] - coupling[entry]);
        }
    }
}
