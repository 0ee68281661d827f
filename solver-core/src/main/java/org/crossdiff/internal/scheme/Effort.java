package org.crossdiff.internal.scheme;

/** The iterations spent since the counts were last reset. */
public final class Effort {
    public int newton;
    public int linear;

    public void reset() {
        newton = 0;
        linear = 0;
    }
}
