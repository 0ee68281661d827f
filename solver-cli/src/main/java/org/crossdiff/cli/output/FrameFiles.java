package org.crossdiff.cli.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.crossdiff.cli.casefile.Format;
import org.crossdiff.cli.stored.RunNames;
import org.crossdiff.mesh.Mesh;

/** The names of a run's frames, and whether those in its folder are whole. */
public final class FrameFiles {

    private static final int DIGITS = 4;

    /** More than any row of a table. */
    private static final int CSV_TAIL = 1 << 15;

    private static final String VTK_END = "</VTKFile>\n";

    private final Path folder;
    private final Mesh mesh;

    public FrameFiles(Path folder, Mesh mesh) {
        this.folder = folder;
        this.mesh = mesh;
    }

    String vtk(int frame) {
        return stem(frame) + VtkFrame.extension(mesh);
    }

    String csv(int frame) {
        return stem(frame) + ".csv";
    }

    String npz(int frame) {
        return stem(frame) + ".npz";
    }

    /** Returns the names of the files that are missing or cut short among the first frames; see {@link #isWholeTable}. */
    public List<String> lost(int frames, Set<Format> formats, double[] lastCentre) {
        List<String> names = new ArrayList<>();
        for (int frame = 0; frame < frames; frame++) {
            if (formats.contains(Format.VTK) && !isWholeXml(vtk(frame))) {
                names.add(vtk(frame));
            }
            if (formats.contains(Format.CSV) && !isWholeTable(csv(frame), lastCentre)) {
                names.add(csv(frame));
            }
            if (formats.contains(Format.NPZ) && !isWholeZip(npz(frame))) {
                names.add(npz(frame));
            }
        }
        return names;
    }

    public boolean isWholeZip(String name) {
        return tail(name, ZipFile.ENDHDR).startsWith("PK\5\6");
    }

    public boolean isWholeXml(String name) {
        return tail(name, VTK_END.length()).equals(VTK_END);
    }

    /** A table is whole if it ends in the last fluid cell's row. Counting rows would mean reading gigabytes. */
    public boolean isWholeTable(String name, double[] lastCentre) {
        String start = Arrays.stream(lastCentre)
                .mapToObj(value -> Text.number(value) + ",")
                .collect(Collectors.joining());
        String tail = tail(name, CSV_TAIL);
        int lastRow = tail.lastIndexOf('\n', tail.length() - 2) + 1;
        return tail.endsWith("\n") && tail.startsWith(start, lastRow);
    }

    /** Returns a file's last bytes, or none if it cannot be read. */
    private String tail(String name, int length) {
        try (FileChannel channel = FileChannel.open(folder.resolve(name))) {
            ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(length, channel.size()));
            channel.read(bytes, channel.size() - bytes.capacity());
            return new String(bytes.array(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    private static String stem(int frame) {
        String digits = Integer.toString(frame);
        return RunNames.FRAME_PREFIX + "0".repeat(Math.max(0, DIGITS - digits.length())) + digits;
    }
}
