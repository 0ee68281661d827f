package org.crossdiff.internal.text;

import org.jspecify.annotations.Nullable;

/** A formula that cannot be read. The message gives the position and the remedy. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int CONTEXT = 24;

    private final @Nullable String unknownName;

    FormulaException(String text, int position, String problem, @Nullable String unknownName) {
        super("at character " + (position + 1) + " of \"" + excerpt(text, position) + "\": " + problem);
        this.unknownName = unknownName;
    }

    /** Returns the name that was not known, if that was the fault. */
    public @Nullable String unknownName() {
        return unknownName;
    }

    private static String excerpt(String text, int position) {
        int from = Math.max(0, position - CONTEXT);
        int to = Math.min(text.length(), position + CONTEXT);
        return (from > 0 ? "..." : "")
                + text.substring(from, to).replace('\n', ' ')
                + (to < text.length() ? "..." : "");
    }
}
