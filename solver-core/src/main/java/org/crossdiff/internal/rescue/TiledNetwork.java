package org.crossdiff.internal.rescue;

import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;
import org.crossdiff.internal.sparse.Tiles;

/** What the rescue derives once from a network: its tiles, the faces that touch each, and its connected parts. */
final class TiledNetwork {
    final Network network;
    final int cells;
    final Tiles tiles;
    /** The sum of the transmissibilities around each cell. */
    final double[] conductance;
    /** The greatest conductance per volume. */
    final double fastestExchange;
    /** Each cell's connected part. */
    final int[] part;

    final int parts;
    final Groups cellsByPart;
    /** The faces that lead to fixed nodes. */
    final Groups openFacesByPart;

    private final Groups sidesByTile;

    @FunctionalInterface
    interface FaceVisitor {
        void visit(int face, int from, int to);
    }

    TiledNetwork(Network network, Workers workers) {
        this.network = network;
        this.cells = network.cells();
        this.tiles = new Tiles(cells, workers);
        this.conductance = new double[cells];
        DisjointSets sets = DisjointSets.linkedBy(cells, network.from(), network.to());
        this.part = sets.labels();
        this.parts = sets.count();
        this.cellsByPart = new Groups(part, parts);
        int[] tileOfSide = new int[2 * network.faces()];
        int[] partOfOpenFace = new int[network.faces()];
        for (int face = 0; face < network.faces(); face++) {
            int from = network.from()[face];
            int to = network.to()[face];
            boolean open = to >= cells;
            tileOfSide[2 * face] = tiles.tileOf(from);
            tileOfSide[2 * face + 1] = open || tiles.tileOf(to) == tiles.tileOf(from) ? -1 : tiles.tileOf(to);
            partOfOpenFace[face] = open ? part[from] : -1;
            conductance[from] += network.transmissibility()[face];
            if (!open) {
                conductance[to] += network.transmissibility()[face];
            }
        }
        double fastest = 0;
        for (int cell = 0; cell < cells; cell++) {
            fastest = Math.max(fastest, conductance[cell] / network.volume()[cell]);
        }
        this.fastestExchange = fastest;
        this.sidesByTile = new Groups(tileOfSide, tiles.count());
        this.openFacesByPart = new Groups(partOfOpenFace, parts);
    }

    /** Visits every face of the tile that holds a cell. A face between two tiles belongs to both, so none needs a lock. */
    void forFacesOfTile(int cell, FaceVisitor visitor) {
        int tile = tiles.tileOf(cell);
        for (int at = sidesByTile.start[tile]; at < sidesByTile.start[tile + 1]; at++) {
            int face = sidesByTile.members[at] / 2;
            visitor.visit(face, network.from()[face], network.to()[face]);
        }
    }

    /** Visits the faces that start in a tile's cells, so that all tiles together visit each face once. */
    void forOwnFaces(int first, int end, FaceVisitor visitor) {
        forFacesOfTile(first, (face, from, to) -> {
            if (from >= first && from < end) {
                visitor.visit(face, from, to);
            }
        });
    }

    /** The volume over the step's length plus the diffusive conductance: the size of a cell's equations at u = 1. */
    double capacity(int cell, Stage stage) {
        return network.volume()[cell] / stage.step.dt() + conductance[cell] * stage.diffusivity;
    }

    void forOpenFacesOfPart(int wanted, FaceVisitor visitor) {
        for (int at = openFacesByPart.start[wanted]; at < openFacesByPart.start[wanted + 1]; at++) {
            int face = openFacesByPart.members[at];
            visitor.visit(face, network.from()[face], network.to()[face]);
        }
    }
}
