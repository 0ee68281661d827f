package org.crossdiff.internal.linear.graph;

import org.crossdiff.internal.parallel.Routes;

/**
 * The nodes of a graph that stand for other ranks' cells. They follow its own cells, and list no links.
 *
 * @param owners by ghost, its rank
 * @param remotes by ghost, its node there
 * @param routes from this rank's nodes to ghosts, which it numbers from 0
 */
public record Ghosts(int[] owners, int[] remotes, Routes routes) {
    public static final Ghosts NONE = new Ghosts(new int[0], new int[0], Routes.NONE);

    /** Takes routes from nodes to ghosts. All ranks must call. */
    public static Ghosts along(int[] owners, Routes routes) {
        int[] remotes = new int[owners.length];
        routes.carry(node -> node, (ghost, node) -> remotes[ghost] = (int) node);
        return new Ghosts(owners, remotes, routes);
    }

    public int count() {
        return owners.length;
    }

    /** Joins a rank and one of its nodes in one number. */
    static long name(int rank, int node) {
        return ((long) rank << Integer.SIZE) | node;
    }

    static int rankIn(long name) {
        return (int) (name >> Integer.SIZE);
    }

    long name(int ghost) {
        return name(owners[ghost], remotes[ghost]);
    }
}
