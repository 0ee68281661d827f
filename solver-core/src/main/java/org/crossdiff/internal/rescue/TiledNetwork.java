package org.crossdiff.internal.rescue;

import java.util.Arrays;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.mesh.DisjointSets;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.sparse.Groups;
import org.crossdiff.internal.sparse.Tiles;

/** What the rescue derives once from a network: its tiles, the faces that touch each, and its connected parts. */
final class TiledNetwork {
    /** The rows of so many cells stay in the L2 cache while they are assembled. */
    private static final int TILE_CELLS = 2048;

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

    /** A face between two tiles belongs to both, so that none needs a lock. */
    final Groups facesByTile;
    /** Each face once, in the tile where it starts. */
    final Groups ownFacesByTile;

    @FunctionalInterface
    interface FaceVisitor {
        void visit(int face, int from, int to);
    }

    TiledNetwork(Network network, Workers workers) {
        this.network = network;
        this.cells = network.cells();
        this.tiles = new Tiles(cells, Math.max(1, cells / TILE_CELLS), workers);
        this.conductance = new double[cells];
        DisjointSets sets = DisjointSets.linkedBy(cells, network.from(), network.to());
        this.part = sets.labels();
        this.parts = sets.count();
        this.cellsByPart = new Groups(part, parts);
        int[] tileOfSide = new int[2 * network.faces()];
        int[] tileOfFace = new int[network.faces()];
        int[] partOfOpenFace = new int[network.faces()];
        for (int face = 0; face < network.faces(); face++) {
            int from = network.from()[face];
            int to = network.to()[face];
            boolean open = to >= cells;
            tileOfFace[face] = tiles.tileOf(from);
            tileOfSide[2 * face] = tileOfFace[face];
            tileOfSide[2 * face + 1] = open || tiles.tileOf(to) == tiles.tileOf(from) ? -1 : tiles.tileOf(to);
            partOfOpenFace[face] = open ? part[from] : -1;
            conductance[from] += network.transmissibility()[face];
            if (!open) {
                conductance[to] += network.transmissibility()[face];
            }
        }
        double fastest = 0;
        for (int cell = 0; cell < cells; cell++) {
            fastest = network.volume()[cell] > 0
                    ? Math.max(fastest, conductance[cell] / network.volume()[cell])
                    : fastest;
        }
        this.fastestExchange = fastest;
        this.facesByTile = new Groups(tileOfSide, tiles.count());
        Arrays.setAll(facesByTile.members, at -> facesByTile.members[at] / 2);
        this.ownFacesByTile = new Groups(tileOfFace, tiles.count());
        this.openFacesByPart = new Groups(partOfOpenFace, parts);
    }

    /** The volume over the step's length plus the diffusive conductance: the size of a cell's equations at u = 1. */
    double capacity(int cell, Stage stage) {
        return network.volume()[cell] / stage.step.dt() + conductance[cell] * stage.diffusivity;
    }

    /** Returns the first cell after this one that lies in another part, or else {@code end}. */
    int endOfRun(int cell, int end) {
        int next = parts == 1 ? end : cell + 1;
        while (next < end && part[next] == part[cell]) {
            next++;
        }
        return next;
    }

    int firstCell(int part) {
        return cellsByPart.members[cellsByPart.start[part]];
    }

    boolean isOpen(int part) {
        return openFacesByPart.start[part + 1] > openFacesByPart.start[part];
    }

    void forFaces(Groups faces, int group, FaceVisitor visitor) {
        for (int at = faces.start[group]; at < faces.start[group + 1]; at++) {
            int face = faces.members[at];
            visitor.visit(face, network.from()[face], network.to()[face]);
        }
    }
}
