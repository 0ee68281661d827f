package org.crossdiff.internal.mesh;

import java.util.ArrayList;
import java.util.List;

/** What the user is told about the changes to a mesh. */
final class Notices {
    private final List<String> sentences = new ArrayList<>();

    void add(String sentence) {
        sentences.add(sentence);
    }

    /** Notes a change that was made {@code count} times, if at all. */
    void count(String verb, long count, String noun, String rest) {
        if (count > 0) {
            add(verb + " " + plural(count, noun) + " " + rest + ".");
        }
    }

    void repeatedCells(int count, String shape) {
        count("Dropped", count, "repeated " + shape, "(as when a cell is in two physical groups)");
    }

    void separateParts(int count) {
        if (count > 1) {
            add("The mesh has " + count + " separate parts, and nothing passes between them. If they should be joined,"
                    + " make them share their nodes (Coherence in Gmsh).");
        }
    }

    void offBoundary(String name, boolean wholly) {
        add("The physical group \"" + name + "\" is "
                + (wholly
                        ? "not on the boundary, so it cannot take a boundary condition."
                        : "only partly on the boundary; the name stands for that part."));
    }

    List<String> list() {
        return List.copyOf(sentences);
    }

    static String plural(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
