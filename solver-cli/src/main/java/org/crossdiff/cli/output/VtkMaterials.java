package org.crossdiff.cli.output;

import java.io.IOException;

/** The parts of a VTK frame that tell of materials. They are streamed, as an image has too many cells for a copy. */
record VtkMaterials(MaterialCells medium) {
    /**
     * HIDDENCELL and DUPLICATECELL. With the first alone, VTK 9.1 still draws the cell in a rectilinear line or plane;
     * with the second alone, it leaves a 3D solid's surface open.
     */
    private static final int BLANKED = 32 | 1;

    /** Returns an array of field data for each material, with its index. meshio cannot read an array of strings. */
    String names() {
        StringBuilder xml = new StringBuilder();
        for (int index = 0; index < medium.materials().size(); index++) {
            xml.append("<DataArray type=\"Int32\" Name=\"material."
                    + Text.xml(medium.materials().get(index).name())
                    + "\" NumberOfTuples=\"1\" format=\"ascii\">" + index + "</DataArray>\n");
        }
        return xml.toString();
    }

    void writeIndices(Sink sink, int from, int to) throws IOException {
        for (int cell = from; cell < to; cell++) {
            sink.int16(medium.material().applyAsInt(cell));
        }
    }

    void writeBlanking(Sink sink, int from, int to) throws IOException {
        for (int cell = from; cell < to; cell++) {
            sink.write(medium.isSolid(cell) ? BLANKED : 0);
        }
    }
}
