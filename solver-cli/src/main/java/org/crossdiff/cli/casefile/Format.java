package org.crossdiff.cli.casefile;

/** An entry of {@code output.formats}. */
public enum Format {
    VTK,
    CSV,
    NPZ,
    REPORT
}
