package org.crossdiff.cli.input;

import java.util.List;

/** The axes of space, as cases and tables name them. */
public final class Axes {
    public static final List<String> NAMES = List.of("x", "y", "z");

    private Axes() {}
}
