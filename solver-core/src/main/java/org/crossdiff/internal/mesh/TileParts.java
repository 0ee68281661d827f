package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The parts of faces and walls in a run of tetrahedra. Those of one face and material are summed. */
final class TileParts {
    /** By part of a face: its lower cell, its higher one and its material. */
    final IntList keys = new IntList();

    double[] areas = new double[Tetrahedra.TILE];
    /** Three each: the centroid, from the lower cell's centre. */
    float[] offsets = new float[3 * Tetrahedra.TILE];

    final List<Wall> walls = new ArrayList<>();

    /** The part of a wall facet that one site owns; {@code offset} leads from the site to its centroid, and {@code depth} to its plane. */
    record Wall(int site, int facet, double area, double[] offset, double depth) {}

    TileParts(Tetrahedra mesh, Clipper clipper, int[] cellOfSite, int tile) {
        Sums sums = new Sums(clipper, cellOfSite);
        Clipper.Visitor wall = (site, facet) -> walls.add(new Wall(
                site,
                facet,
                clipper.area(),
                new double[] {clipper.centroid(0, site), clipper.centroid(1, site), clipper.centroid(2, site)},
                clipper.depth(site, facet)));
        for (int tetrahedron = tile * Tetrahedra.TILE;
                tetrahedron < Math.min(mesh.count(), (tile + 1) * Tetrahedra.TILE);
                tetrahedron++) {
            clipper.load(tetrahedron);
            sums.material = mesh.materials()[tetrahedron];
            clipper.forEachFace(sums);
            for (int side = 0; side < 4; side++) {
                if (mesh.isWall(4 * tetrahedron + side)) {
                    clipper.forEachPart(side, wall);
                }
            }
        }
        areas = Arrays.copyOf(areas, count());
        offsets = Arrays.copyOf(offsets, 3 * count());
    }

    int count() {
        return keys.size() / 3;
    }

    /** A hash table of the parts, with open addressing. */
    private final class Sums implements Clipper.Visitor {
        private final Clipper clipper;
        private final int[] cellOfSite;
        /** One more than a part's number. */
        private int[] slots = new int[4 * Tetrahedra.TILE];

        private int material;

        Sums(Clipper clipper, int[] cellOfSite) {
            this.clipper = clipper;
            this.cellOfSite = cellOfSite;
        }

        @Override
        public void accept(int one, int other) {
            int lower = cellOfSite[one] < cellOfSite[other] ? one : other;
            int part = partOf(cellOfSite[lower], cellOfSite[one + other - lower]);
            areas[part] += clipper.area();
            double share = clipper.area() / areas[part];
            for (int axis = 0; axis < 3; axis++) {
                offsets[3 * part + axis] +=
                        (float) (share * (clipper.centroid(axis, lower) - offsets[3 * part + axis]));
            }
        }

        private int partOf(int low, int high) {
            int slot = slotOf(low, high, material);
            if (slots[slot] > 0) {
                return slots[slot] - 1;
            }
            if (count() == areas.length) {
                areas = Arrays.copyOf(areas, 2 * count());
                offsets = Arrays.copyOf(offsets, 6 * count());
            }
            keys.add(low, high, material);
            slots[slot] = count();
            if (2 * count() > slots.length) {
                slots = new int[2 * slots.length];
                for (int part = 0; part < count(); part++) {
                    slots[slotOf(keys.get(3 * part), keys.get(3 * part + 1), keys.get(3 * part + 2))] = part + 1;
                }
            }
            return count() - 1;
        }

        private int slotOf(int low, int high, int within) {
            for (int slot = (low * 0x9E3779B9 + high * 0x85EBCA6B) >>> 7; ; slot++) {
                slot &= slots.length - 1;
                int at = 3 * (slots[slot] - 1);
                if (at < 0 || (keys.get(at) == low && keys.get(at + 1) == high && keys.get(at + 2) == within)) {
                    return slot;
                }
            }
        }
    }
}
