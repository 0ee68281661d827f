package org.crossdiff.internal.mesh;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.crossdiff.model.InvalidInputException;

/** The refusals that several stages share. */
final class Faults {
    private static final int MAX_LISTED = 10;

    private Faults() {}

    static InvalidInputException refusal(String message) {
        return new InvalidInputException("mesh.file", message);
    }

    static InvalidInputException noCells(String finding) {
        return refusal(
                finding + "; add a Physical Surface or Volume to the geometry (Gmsh saves only the elements of physical"
                        + " groups once there is any), and mesh it with gmsh -2 or -3");
    }

    static InvalidInputException overlap(String place) {
        return refusal("cells overlap near " + place
                + "; mesh each region once: cut inner surfaces out of outer ones, and undo any fold");
    }

    static InvalidInputException degenerate(String place) {
        return refusal("a cell near " + place
                + " is too thin to tell from no cell at all; merge nodes that coincide, or mesh that place again");
    }

    /** Names some elements by their numbers in the file. */
    static InvalidInputException elements(LongStream numbers, String fault, String remedy) {
        long[] all = numbers.sorted().distinct().toArray();
        return refusal((all.length == 1 ? "element " : "elements ")
                + Arrays.stream(all).limit(MAX_LISTED).mapToObj(Long::toString).collect(Collectors.joining(", "))
                + (all.length > MAX_LISTED ? " and " + (all.length - MAX_LISTED) + " more" : "")
                + (all.length == 1 ? " is " : " are ") + fault + "; " + remedy);
    }

    /** Keeps squares and products of lengths well within the range of a double. */
    static void requireScale(double extent) {
        if (!(extent >= 1e-100 && extent <= 1e100)) {
            throw refusal("the mesh measures " + extent + " across; scale it to between 1e-100 and 1e100");
        }
    }
}
