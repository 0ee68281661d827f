package org.crossdiff.cli.input;

/** An entry of {@code output.formats}. */
public enum Format {
    VTK,
    CSV,
    REPORT
}
