package org.crossdiff.cli.stored;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.crossdiff.cli.stored.Samples.Places;

/**
 * What to tell the user when two sides have their solids in different places.
 *
 * @param notes of differences that two resolutions of one shape may have
 * @param gaps of cells that are fluid on one side and solid on the other
 */
public record SolidMismatch(List<String> notes, List<String> gaps) {
    static final SolidMismatch NONE = new SolidMismatch(List.of(), List.of());

    /** Two meshes of one curved shape differ by less than this share of their volume. */
    private static final double VOLUME_SLACK = 0.01;

    /** Takes two grids that have been averaged onto one. */
    static SolidMismatch onGrid(Samples a, Averaging fromA, Samples b, Averaging fromB) {
        int cells = fromA.targetVolumes().length;
        int onlyInA = 0;
        int onlyInB = 0;
        int partly = 0;
        for (int cell = 0; cell < cells; cell++) {
            double excess = fromA.openShare(cell) - fromB.openShare(cell);
            onlyInA += excess > 1 - Averaging.SLIVER ? 1 : 0;
            onlyInB += -excess > 1 - Averaging.SLIVER ? 1 : 0;
            partly += Math.abs(excess) > Averaging.SLIVER ? 1 : 0;
        }
        if (onlyInA + onlyInB > 0) {
            return new SolidMismatch(
                    List.of(),
                    List.of("the solids differ: of " + cells + " cells, " + onlyInA + " hold fluid only in " + a.file()
                            + " and " + onlyInB + " only in " + b.file()));
        }
        return partly == 0
                ? NONE
                : note("the solids differ within " + partly + " of the " + cells
                        + " cells, as two grids may resolve one shape; only the fluid in them is compared");
    }

    /** Takes two sides with no cells in common, which only their whole volumes can tell apart. */
    static SolidMismatch inVolume(Samples a, Samples b) {
        if (!a.places().areCells()
                || !b.places().areCells()
                || (a.places().porosities() == null && b.places().porosities() == null)) {
            return NONE;
        }
        double first = volume(a.places());
        double second = volume(b.places());
        return Math.abs(first / second - 1) <= VOLUME_SLACK
                ? NONE
                : note(String.format(
                        Locale.ROOT,
                        "the solids differ, or the domains do: the cells of %s have a volume of %.4g, and those of %s %.4g",
                        a.file(),
                        first,
                        b.file(),
                        second));
    }

    private static double volume(Places cells) {
        return Arrays.stream(Objects.requireNonNull(cells.volumes())).sum();
    }

    private static SolidMismatch note(String text) {
        return new SolidMismatch(List.of(text), List.of());
    }
}
