package org.crossdiff.internal.mesh;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** The sections of Gmsh's MSH format, versions 2.0 to 2.2 and 4.1. */
final class GmshReader {
    private static final long MAX_BYTES = 16L << 30;
    private static final String SAVE_AGAIN = "; convert it with: gmsh FILE -save -format msh41 -o new.msh";

    private final GmshInput input;
    private final GmshContent content;
    private final Notices notices;
    private final Partitions partitions = new Partitions();
    private final GmshEntities entities;
    private int version;

    private GmshReader(GmshInput input, boolean forMaterials, Notices notices) {
        this.input = input;
        this.notices = notices;
        content = new GmshContent(input, forMaterials);
        entities = new GmshEntities(input, partitions);
    }

    static GmshFile read(Path file, boolean forMaterials, Notices notices) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw Faults.refusal(file + " is not a file; name a Gmsh .msh file");
        }
        if (attributes.size() > MAX_BYTES) {
            throw Faults.refusal(file + " is over the limit of 16 GiB; save it as binary, or use a coarser mesh");
        }
        try (InputStream stream = Files.newInputStream(file)) {
            return new GmshReader(new GmshInput(file.toString(), stream, attributes.size()), forMaterials, notices)
                    .sections(file);
        }
    }

    private GmshFile sections(Path file) throws IOException {
        for (String section = input.nextSection(); !section.isEmpty(); section = input.nextSection()) {
            if (section(section)) {
                input.endSection(section);
            } else {
                input.skipSection(section);
            }
        }
        if (version == 0) {
            throw Faults.refusal(file + ": this is not a Gmsh mesh, as it has no $MeshFormat section; name a .msh file"
                    + " (gmsh -2 or -3 makes one from a .geo file)");
        }
        partitions.requireWhole(file.toString(), content.skipsNodeNumbers(), notices);
        GmshFile read = content.finish(version == 4, notices);
        ElementMesh mesh = read.elements();
        int dimension = read.dimension();
        if (dimension == 1 && (entities.hasSurfaces() || mesh.lines().length == 0)) {
            throw Faults.noCells(file + ": the file has no cells");
        }
        notices.leftOut(dimension, entities.leftOut(dimension));
        return read;
    }

    /** Reads a section's body, or returns false if it is of no use here. */
    private boolean section(String section) throws IOException {
        switch (section) {
            case "MeshFormat" -> format();
            case "PhysicalNames" -> physicalNames();
            case "Entities", "PartitionedEntities" -> {
                if (startData() != 4) {
                    return false;
                }
                entities.read(!section.equals("Entities"));
            }
            case "Nodes", "ParametricNodes" -> {
                if (startData() == 4) {
                    nodeBlocks();
                } else {
                    nodeList(!section.equals("Nodes"));
                }
                content.indexNodes();
            }
            case "Elements" -> {
                if (startData() == 4) {
                    elementBlocks();
                } else {
                    elementList();
                }
            }
            case "NOD" -> throw input.fault("version 1 of the format cannot be read" + SAVE_AGAIN);
            case "Periodic" -> {
                notices.add("Ignored the $Periodic section: those sides are ordinary boundaries.");
                return false;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private int startData() throws IOException {
        if (version == 0) {
            throw input.damaged("data comes before the $MeshFormat section");
        }
        input.endLine();
        return version;
    }

    private void format() throws IOException {
        if (version != 0) {
            throw input.fault("a second mesh starts here; keep one mesh in a file");
        }
        double number = input.textReal();
        if (number != 4.1 && !(number >= 2 && number <= 2.2)) {
            throw input.fault(
                    "version " + number + " of the format cannot be read, only 2.0 to 2.2 and 4.1" + SAVE_AGAIN);
        }
        version = (int) number;
        int encoding = input.textInteger();
        int dataSize = input.textInteger();
        if (encoding == 1 && (dataSize == 8 || (dataSize == 4 && version == 4))) {
            input.startBinary(dataSize);
        } else if (encoding != 0) {
            throw input.damaged("file type " + encoding + " with data size " + dataSize + " is not known");
        }
    }

    /** A line holds a dimension, a tag and a name, but version 2.0 leaves out the dimension. */
    private void physicalNames() throws IOException {
        for (int left = input.count(input.textLong(), 2, "physical names"); left > 0; left--) {
            int first = input.textInteger();
            if (version == 4 || input.numberFollows()) {
                content.name(first, input.textInteger(), name());
            } else {
                content.nameInAnyDimension(first, name());
            }
        }
    }

    private String name() throws IOException {
        String name = input.restOfLine();
        boolean quoted = name.length() >= 2 && name.startsWith("\"") && name.endsWith("\"");
        return quoted ? name.substring(1, name.length() - 1) : name;
    }

    /** Reads the head of a version 4 section and returns its number of blocks. */
    private int blockCount(int numbersEach, String things) throws IOException {
        int blocks = input.count(input.size(), 4, "blocks");
        input.count(input.size(), numbersEach, things);
        input.size();
        input.size();
        return blocks;
    }

    private void nodeBlocks() throws IOException {
        for (int left = blockCount(4, "nodes"); left > 0; left--) {
            int dimension = dimension();
            input.integer();
            int parameters = input.integer() == 0 ? 0 : dimension;
            int count = input.count(input.size(), 4, "nodes");
            int first = content.addNodes(count);
            for (int node = first; node < first + count; node++) {
                content.setTag(node, input.size());
            }
            for (int node = first; node < first + count; node++) {
                content.readCoordinates(node);
                input.skipReals(parameters);
            }
        }
    }

    private void elementBlocks() throws IOException {
        for (int left = blockCount(2, "elements"); left > 0; left--) {
            int dimension = dimension();
            int entity = input.integer();
            int[] groups = entities.groups(dimension, entity);
            ElementType type = ElementType.of(input.integer(), input);
            int count = input.count(input.size(), 1 + type.nodes(), "elements");
            if (count > 0) {
                entities.markMeshed(dimension, entity);
            }
            for (; count > 0; count--) {
                content.readElement(type, input.size(), true, groups);
            }
        }
    }

    private int dimension() throws IOException {
        int dimension = input.integer();
        if (dimension < 0 || dimension > 3) {
            throw input.damaged("an entity has " + dimension + " dimensions");
        }
        return dimension;
    }

    /** Reads the head of a version 2 section, which is text even in a binary file. */
    private int listLength(String things) throws IOException {
        int count = input.count(input.textLong(), 4, things);
        if (input.isBinary()) {
            input.endLine();
        }
        return count;
    }

    private void nodeList(boolean parametric) throws IOException {
        int count = listLength("nodes");
        int first = content.addNodes(count);
        for (int node = first; node < first + count; node++) {
            content.setTag(node, input.isBinary() ? input.integer() : input.textLong());
            content.readCoordinates(node);
            if (parametric) {
                int dimension = dimension();
                input.integer();
                input.skipReals(dimension == 3 ? 0 : dimension);
            }
        }
    }

    /** In a binary file elements come in runs with one head; in a text file each has its own, after its number. */
    private void elementList() throws IOException {
        boolean binary = input.isBinary();
        int[] group = new int[1];
        for (int left = listLength("elements"); left > 0; ) {
            long number = binary ? 0 : input.textLong();
            ElementType type = ElementType.of(input.integer(), input);
            int run = binary ? input.integer() : 1;
            if (run < 0 || run > left) {
                throw input.damaged("a run of " + run + " elements does not fit the section's count");
            }
            int tags = input.count(input.integer(), 1, "tags");
            for (left -= run; run > 0; run--) {
                number = binary ? input.integer() : number;
                group[0] = elementTags(tags);
                content.readElement(type, number, false, group);
            }
        }
    }

    /** Returns the first, the physical group. The entity follows, and then a count of partitions and their numbers. */
    private int elementTags(int count) throws IOException {
        int group = 0;
        boolean partitioned = false;
        for (int i = 0; i < count; i++) {
            int tag = input.integer();
            if (i == 0) {
                group = tag;
            } else if (i == 2) {
                partitioned = tag == count - 3;
            } else if (i == 3 && partitioned) {
                partitions.addElement(tag);
            }
        }
        return group;
    }
}
