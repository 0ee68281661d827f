package org.crossdiff.internal.mesh;

/** Union-find, in which the least member stands for each set. */
public final class DisjointSets {
    private final int[] parent;
    private int count;

    public DisjointSets(int size) {
        parent = new int[size];
        for (int i = 0; i < size; i++) {
            parent[i] = i;
        }
        count = size;
    }

    /** Returns the connected parts of a graph. Links whose {@code to} is not below {@code size} join nothing. */
    public static DisjointSets linkedBy(int size, int[] from, int[] to) {
        DisjointSets sets = new DisjointSets(size);
        for (int link = 0; link < from.length; link++) {
            if (to[link] < size) {
                sets.join(from[link], to[link]);
            }
        }
        return sets;
    }

    public int find(int member) {
        int root = member;
        while (parent[root] != root) {
            parent[root] = parent[parent[root]];
            root = parent[root];
        }
        return root;
    }

    public void join(int a, int b) {
        int first = find(a);
        int second = find(b);
        if (first != second) {
            parent[Math.max(first, second)] = Math.min(first, second);
            count--;
        }
    }

    /** Numbers the sets in the order of their least members, and returns each member's number. */
    public int[] labels() {
        int[] labels = new int[parent.length];
        int next = 0;
        for (int member = 0; member < labels.length; member++) {
            int root = find(member);
            labels[member] = root == member ? next++ : labels[root];
        }
        return labels;
    }

    public int count() {
        return count;
    }
}
