package org.crossdiff.internal.mesh;

import java.util.Arrays;

/** Joins the tiles' parts into faces, in the order of their cells, and leaves out those of no area. */
final class SolidFaces {
    /** A face under this share of both its cells' surfaces is rounding. */
    private static final double NO_AREA = 1e-9;

    final MeshGeometry.Faces faces;
    /** As {@code [axis][face]}: the centroid, from the first cell's centre. */
    final float[][] offsets = new float[3][];

    final Regions.Shares shares;

    private final TileParts[] tiles;
    private final int[] firstOfTile;
    private final int[] tileOfPart;

    /** Adds the cones over all parts to the cells' volumes. */
    SolidFaces(TileParts[] tiles, double[][] centres, Cones cones, boolean withShares) {
        this.tiles = tiles;
        firstOfTile = new int[tiles.length + 1];
        for (int tile = 0; tile < tiles.length; tile++) {
            firstOfTile[tile + 1] = firstOfTile[tile] + tiles[tile].count();
        }
        tileOfPart = new int[firstOfTile[tiles.length]];
        for (int tile = 0; tile < tiles.length; tile++) {
            Arrays.fill(tileOfPart, firstOfTile[tile], firstOfTile[tile + 1], tile);
        }
        Buckets byCell = Buckets.of(centres[0].length, tileOfPart.length, part -> key(part, 0));
        double[] surfaces = addCones(centres, cones);
        int[] order = byCell.items();
        IntList starts = new IntList(order.length);
        int kept = 0;
        for (int cell = 0; cell < surfaces.length; cell++) {
            int end = byCell.start()[cell + 1];
            sort(order, byCell.start()[cell], end);
            for (int first = byCell.start()[cell], next = first; first < end; first = next) {
                int other = key(order[first], 1);
                double area = 0;
                while (next < end && key(order[next], 1) == other) {
                    area += area(order[next++]);
                }
                if (area > NO_AREA * Math.min(surfaces[cell], surfaces[other])) {
                    starts.add(kept);
                    System.arraycopy(order, first, order, kept, next - first);
                    kept += next - first;
                }
            }
        }
        int count = starts.size();
        starts.add(kept);
        faces = new MeshGeometry.Faces(new int[count], new int[count], new double[count], new double[count]);
        Arrays.setAll(offsets, axis -> new float[count]);
        ShareList list = new ShareList(withShares ? count : 0);
        for (int face = 0; face < count; face++) {
            describe(face, order, starts.get(face), starts.get(face + 1), centres);
            for (int at = starts.get(face); withShares && at < starts.get(face + 1); at++) {
                int part = order[at];
                list.add(key(part, 2), area(part), axis -> centres[axis][key(part, 0)] + offset(part, axis));
            }
            list.close();
        }
        shares = withShares ? list.finish() : Regions.Shares.NONE;
    }

    /** Returns each cell's area of inner faces. */
    private double[] addCones(double[][] centres, Cones cones) {
        double[] surfaces = new double[centres[0].length];
        double[] offset = new double[3];
        for (int part = 0; part < tileOfPart.length; part++) {
            int from = key(part, 0);
            int to = key(part, 1);
            double volume = area(part) * distance(centres, from, to) / 6;
            for (int axis = 0; axis < 3; axis++) {
                offset[axis] = offset(part, axis);
            }
            cones.add(from, key(part, 2), volume, offset);
            for (int axis = 0; axis < 3; axis++) {
                offset[axis] += centres[axis][from] - centres[axis][to];
            }
            cones.add(to, key(part, 2), volume, offset);
            surfaces[from] += area(part);
            surfaces[to] += area(part);
        }
        return surfaces;
    }

    /** By the higher cell and then the material, keeping the order of the tiles. */
    private void sort(int[] parts, int from, int to) {
        for (int next = from + 1; next < to; next++) {
            int part = parts[next];
            int at = next;
            for (; at > from && rank(parts[at - 1]) > rank(part); at--) {
                parts[at] = parts[at - 1];
            }
            parts[at] = part;
        }
    }

    private long rank(int part) {
        return ((long) key(part, 1) << Integer.SIZE) + key(part, 2);
    }

    private void describe(int face, int[] parts, int from, int to, double[][] centres) {
        faces.from()[face] = key(parts[from], 0);
        faces.to()[face] = key(parts[from], 1);
        faces.distance()[face] = distance(centres, faces.from()[face], faces.to()[face]);
        for (int at = from; at < to; at++) {
            faces.area()[face] += area(parts[at]);
            double share = area(parts[at]) / faces.area()[face];
            for (int axis = 0; axis < 3; axis++) {
                offsets[axis][face] += (float) (share * (offset(parts[at], axis) - offsets[axis][face]));
            }
        }
    }

    private static double distance(double[][] centres, int from, int to) {
        double square = 0;
        for (double[] along : centres) {
            square += (along[to] - along[from]) * (along[to] - along[from]);
        }
        return Math.sqrt(square);
    }

    private int key(int part, int which) {
        return tiles[tileOfPart[part]].keys.get(3 * inTile(part) + which);
    }

    private double area(int part) {
        return tiles[tileOfPart[part]].areas[inTile(part)];
    }

    private double offset(int part, int axis) {
        return tiles[tileOfPart[part]].offsets[3 * inTile(part) + axis];
    }

    private int inTile(int part) {
        return part - firstOfTile[tileOfPart[part]];
    }
}
