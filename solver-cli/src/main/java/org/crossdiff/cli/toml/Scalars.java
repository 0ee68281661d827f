package org.crossdiff.cli.toml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The values of a long list and their lines, in far less memory than a {@link Setting} for each would take. */
public final class Scalars {
    private final List<Object> values = new ArrayList<>();
    private int[] lines = new int[16];

    public void add(Object value, int line) {
        if (values.size() == lines.length) {
            lines = Arrays.copyOf(lines, 2 * lines.length);
        }
        lines[values.size()] = line;
        values.add(value);
    }

    void addAll(Scalars others) {
        for (int index = 0; index < others.size(); index++) {
            add(others.value(index), others.line(index));
        }
    }

    public int size() {
        return values.size();
    }

    public Object value(int index) {
        return values.get(index);
    }

    int line(int index) {
        return lines[index];
    }
}
