package org.crossdiff.cli.stored;

/** The names of the files in a run's folder that are read back. */
public final class RunNames {
    public static final String SUMMARY = "summary.json";
    public static final String HISTORY = "history.csv";
    public static final String PROBES = "probes.csv";
    public static final String INDEX = "fields.pvd";
    public static final String FINAL_TABLE = "final.csv";
    public static final String FRAME_PREFIX = "fields-";

    private RunNames() {}

    /** Returns the number of the frame that a file of this name holds, or -1 if it is no frame. */
    public static int frameOf(String name) {
        return name.startsWith(FRAME_PREFIX)
                        && name.matches(FRAME_PREFIX + "([0-9]{4}|[1-9][0-9]{4,8})[.](csv|vtr|vtu|npz)")
                ? Integer.parseInt(name.substring(FRAME_PREFIX.length(), name.lastIndexOf('.')))
                : -1;
    }
}
