package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** Writes fields for NumPy: an array for each column of a {@link CsvFrame}. A grid's have its shape, solids included. */
final class NpzFrame {
    private static final int BUFFER = 1 << 16;
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    /** With the ten bytes before it, a multiple of 64. */
    private static final int HEADER_LENGTH = 118;
    /** The same run gives the same bytes at any time. */
    private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

    private final Share share;
    private final List<String> names;
    private final List<IntToDoubleFunction> columns = new ArrayList<>();
    private final String header;

    NpzFrame(Share share, MaterialCells medium, FrameFields fields) {
        this.share = share;
        Mesh mesh = share.mesh;
        names = Text.distinct(CsvFrame.columns(mesh, medium, fields.names));
        IntStream.range(0, mesh.dimension()).forEach(axis -> columns.add(cell -> mesh.centre(cell, axis)));
        columns.add(mesh::volume);
        if (!medium.isEmpty()) {
            columns.add(medium.porosity());
        }
        Arrays.stream(fields.scalars).forEach(field -> columns.add(cell -> field[cell]));
        String shape = share.whole instanceof Grid grid
                ? IntStream.range(0, grid.dimension())
                        .mapToObj(axis -> grid.cells(grid.dimension() - 1 - axis) + ",")
                        .collect(Collectors.joining())
                : mesh.cellCount() + ",";
        String description = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + ")}";
        header = description + " ".repeat(HEADER_LENGTH - 1 - description.length()) + "\n";
    }

    /** The ranks' cells pass through the lead, as the archive needs a checksum of each array. */
    void write(Sink file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(file)) {
            // Doubles hardly shrink.
            zip.setLevel(Deflater.NO_COMPRESSION);
            Sink sink = new Sink(Channels.newChannel(zip), ByteBuffer.allocate(BUFFER), 1);
            for (int index = 0; index < names.size(); index++) {
                ZipEntry entry = new ZipEntry(names.get(index) + ".npy");
                entry.setTimeLocal(DATE);
                zip.putNextEntry(entry);
                sink.write(MAGIC);
                sink.int16(HEADER_LENGTH);
                sink.text(header);
                IntToDoubleFunction column = columns.get(index);
                sink.cells(
                        share,
                        () -> (long) Double.BYTES * share.ownCount(),
                        (out, from, to) -> out.float64(column, from, to));
                sink.drain();
            }
        }
    }
}
