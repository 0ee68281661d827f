package org.crossdiff.cli.stored;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.w3c.dom.Element;

/** Reads the list of frames in a .pvd file. */
final class VtkIndex {
    record Entry(Path file, double time) {}

    private VtkIndex() {}

    /** Returns at least one entry. */
    static List<Entry> read(Path file) {
        VtkFile index = new VtkFile(file, true);
        List<Entry> entries = new ArrayList<>();
        for (Element frame : index.elements("Collection", "DataSet")) {
            index.require(frame.getAttribute("file").matches("[\\w./ -]+"));
            entries.add(new Entry(
                    file.resolveSibling(frame.getAttribute("file")), index.time(frame.getAttribute("timestep"))));
        }
        index.require(!entries.isEmpty());
        return entries;
    }
}
