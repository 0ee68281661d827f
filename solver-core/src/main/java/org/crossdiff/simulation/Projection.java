package org.crossdiff.simulation;

/** What is done to a step's solution before it is accepted. */
public enum Projection {
    /** Keeps every mass exact. */
    CONSERVATIVE,
    /** The scheme's authors' choice: raises fractions to 1e-12 and divides by their sum, which gives up exact mass. */
    CLIP
}
