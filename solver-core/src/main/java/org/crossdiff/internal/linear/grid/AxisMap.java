package org.crossdiff.internal.linear.grid;

/** How one axis's cells merge into those of the next level, and the weights that go with that. */
final class AxisMap {
    final Axis fine;
    final Axis coarse;

    /** The first fine cell of each coarse one, then the fine count. */
    final int[] first;

    final int[] parent;

    /** Linear interpolation: a fine cell takes {@code own} of its parent and {@code other} of {@code neighbour}. */
    final float[] own;

    final float[] other;
    final int[] neighbour;

    AxisMap(Axis fine, Axis coarse, int[] first) {
        this.fine = fine;
        this.coarse = coarse;
        this.first = first;
        parent = new int[fine.count()];
        neighbour = new int[fine.count()];
        own = new float[fine.count()];
        other = new float[fine.count()];
        for (int group = 0; group < coarse.count(); group++) {
            for (int i = first[group]; i < first[group + 1]; i++) {
                parent[i] = group;
                neighbour[i] = group;
                own[i] = 1;
                if (first[group + 1] - first[group] == 2) {
                    weigh(i, i == first[group] ? -1 : 1);
                }
            }
        }
    }

    private void weigh(int cell, int direction) {
        int face = parent[cell] + Math.max(direction, 0);
        float share = (float) (fine.width[cell - direction] / 2 / coarse.distance(face));
        if (!coarse.isEnd(face)) {
            neighbour[cell] = coarse.wrapped(parent[cell] + direction);
            other[cell] = share;
            own[cell] = 1 - share;
        } else if (coarse.end(direction) == Axis.End.FIXED) {
            own[cell] = 1 - share;
        }
    }

    /**
     * A face's two blocks are S + C and S - C: diffusion, which falls with the distance across the face, and drift,
     * which does not. A coarse block is therefore this much of the same fine block, and {@link #opposite} of the other.
     */
    float same(int face) {
        double ratio = fine.distance(first[face]) / coarse.distance(face);
        return (float) (coarse.isEnd(face) ? ratio : (ratio + 1) / 2);
    }

    float opposite(int face) {
        return coarse.isEnd(face) ? 0 : same(face) - 1;
    }

    /** Returns whether a fine cell is the last of its parent, whose first is not before {@code from}. */
    boolean completes(int cell, int from) {
        return first[parent[cell] + 1] == cell + 1 && first[parent[cell]] >= from;
    }

    boolean isIdentity() {
        return coarse.count() == fine.count();
    }

    boolean isPlainPairs() {
        for (int group = 0; group < coarse.count(); group++) {
            if (first[group] != 2 * group) {
                return false;
            }
        }
        return true;
    }
}
