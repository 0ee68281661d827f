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

    int count() {
        return count;
    }
}
