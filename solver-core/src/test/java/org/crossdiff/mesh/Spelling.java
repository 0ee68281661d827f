package org.crossdiff.mesh;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.crossdiff.mesh.Sketch.Element;
import org.crossdiff.model.Material;

/** Writes a sketch in any of the ways that the MSH format allows. */
final class Spelling {
    enum Trait {
        VERSION_4,
        BINARY,
        BIG_ENDIAN,
        SHORT_SIZES,
        CRLF,
        BYTE_ORDER_MARK,
        COMMENTS,
        SPARSE_TAGS,
        SHUFFLED,
        CLOCKWISE,
        PARAMETRIC,
        UNUSED_NODE,
        LISTED_TWICE,
        PARTITIONED
    }

    private final Set<Trait> traits;
    private final Sketch sketch;
    private final List<double[]> nodes;
    private final List<Integer> nodeOrder = new ArrayList<>();
    private final List<Element> elements = new ArrayList<>();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private Spelling(Sketch sketch, Set<Trait> traits) {
        this.sketch = sketch;
        this.traits = traits;
        nodes = new ArrayList<>(sketch.nodes);
        if (has(Trait.UNUSED_NODE)) {
            nodes.add(new double[] {-7, 40, 3});
        }
        IntStream.range(0, nodes.size()).forEach(nodeOrder::add);
        for (Element element : sketch.elements) {
            List<Integer> corners = new ArrayList<>(element.nodes());
            if (has(Trait.CLOCKWISE)) {
                Collections.reverse(corners);
            }
            elements.add(new Element(element.type(), element.group(), List.copyOf(corners)));
            if (has(Trait.LISTED_TWICE)) {
                Collections.rotate(corners, 1);
                elements.add(new Element(element.type(), element.dimension() == 2 ? 101 : element.group(), corners));
            }
        }
        if (has(Trait.SHUFFLED)) {
            Collections.shuffle(nodeOrder, new Random(1));
            Collections.shuffle(elements, new Random(2));
        }
    }

    static Set<Trait> traits(int bits) {
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        int bit = 0;
        for (Trait trait : Trait.values()) {
            if (((bits >> bit++) & 1) != 0) {
                traits.add(trait);
            }
        }
        return traits;
    }

    static byte[] bytes(Sketch sketch, Set<Trait> traits) {
        return new Spelling(sketch, traits).write();
    }

    static String text(Sketch sketch, Trait... traits) {
        return new String(bytes(sketch, Set.of(traits)), StandardCharsets.UTF_8);
    }

    static UnstructuredMesh read(Path folder, byte[] bytes) throws IOException {
        return read(folder, bytes, List.of());
    }

    static UnstructuredMesh read(Path folder, byte[] bytes, List<Material> materials) throws IOException {
        Path file = Files.write(folder.resolve("drawn.msh"), bytes);
        try {
            return UnstructuredMesh.readGmsh(file, materials);
        } finally {
            Files.delete(file);
        }
    }

    static UnstructuredMesh read(Path folder, Sketch sketch, Trait... traits) throws IOException {
        return read(folder, bytes(sketch, Set.of(traits)));
    }

    private byte[] write() {
        put(has(Trait.BYTE_ORDER_MARK) ? "\uFEFF" : "");
        comment();
        boolean shortSizes = has(Trait.VERSION_4) && has(Trait.SHORT_SIZES);
        put("$MeshFormat\n" + (has(Trait.VERSION_4) ? "4.1 " : "2.2 ") + (has(Trait.BINARY) ? 1 : 0));
        put(shortSizes ? " 4\n" : " 8\n");
        if (has(Trait.BINARY)) {
            integers(1);
            put("\n");
        }
        put("$EndMeshFormat\n$PhysicalNames\n" + (2 * sketch.names.size() + sketch.surfaceNames.size()) + "\n");
        sketch.surfaceNames.forEach((tag, name) -> put("2 " + tag + " \"" + name + "\"\n"));
        sketch.names.forEach((tag, name) -> put("0 " + tag + " \"" + name + "\"\n1 " + tag + " \"" + name + "\"\n"));
        put("$EndPhysicalNames\n");
        if (has(Trait.VERSION_4)) {
            entities();
            nodeBlocks();
            comment();
            elementBlocks();
        } else {
            nodeList();
            comment();
            elementList();
        }
        return out.toByteArray();
    }

    private void comment() {
        put(has(Trait.COMMENTS) ? "$Notes\nnot $End, and\n$Nodes\nis only a word here\n$EndNotes\n\n" : "");
    }

    private void entities() {
        String section = has(Trait.PARTITIONED) ? "PartitionedEntities\n" : "Entities\n";
        put("$" + section);
        if (has(Trait.PARTITIONED)) {
            sizes(2, 1);
            integers(9, 1);
        }
        for (int dimension = 0; dimension <= 3; dimension++) {
            sizes(groups(dimension).size());
        }
        for (int dimension = 0; dimension <= 2; dimension++) {
            for (int group : groups(dimension)) {
                integers(group + 1000);
                if (has(Trait.PARTITIONED)) {
                    integers(dimension, 1);
                    sizes(1);
                    integers(dimension == 2 ? 2 : 1);
                }
                reals(new double[dimension == 0 ? 3 : 6]);
                sizes(1);
                integers(has(Trait.CLOCKWISE) ? -group : group);
                if (dimension > 0) {
                    sizes(0);
                }
                endRow();
            }
        }
        put("\n$End" + section);
    }

    private List<Integer> groups(int dimension) {
        return elements.stream()
                .filter(element -> element.dimension() == dimension)
                .map(Element::group)
                .distinct()
                .toList();
    }

    private void nodeBlocks() {
        put("$Nodes\n");
        sizes(2, nodes.size(), tag(0), tag(nodes.size() - 1));
        for (int dimension = 1; dimension <= 2; dimension++) {
            List<Integer> block = dimension == 1 ? nodeOrder.subList(0, 1) : nodeOrder.subList(1, nodes.size());
            integers(dimension, 1, has(Trait.PARAMETRIC) ? 1 : 0);
            sizes(block.size());
            block.forEach(node -> sizes(tag(node)));
            for (int node : block) {
                endRow();
                reals(nodes.get(node));
                reals(new double[has(Trait.PARAMETRIC) ? dimension : 0]);
            }
        }
        put("\n$EndNodes\n");
    }

    private void elementBlocks() {
        put("$Elements\n");
        sizes(elements.size(), elements.size(), 1, elements.size());
        int number = 0;
        for (Element element : elements) {
            endRow();
            integers(element.dimension(), element.group() + 1000, element.type());
            sizes(1, ++number);
            element.nodes().forEach(node -> sizes(tag(node)));
        }
        put("\n$EndElements\n");
    }

    private void nodeList() {
        String section = has(Trait.PARAMETRIC) ? "ParametricNodes\n" : "Nodes\n";
        put("$" + section + nodes.size() + "\n");
        for (int node : nodeOrder) {
            integers((int) tag(node));
            reals(nodes.get(node));
            if (has(Trait.PARAMETRIC)) {
                integers(node % 3, 1);
                reals(new double[node % 3]);
            }
            endRow();
        }
        put("\n$End" + section);
    }

    private void elementList() {
        put("$Elements\n" + elements.size() + "\n");
        int tags = has(Trait.PARTITIONED) ? 4 : 2;
        int number = 0;
        for (Element element : elements) {
            if (has(Trait.BINARY)) {
                integers(element.type(), 1, tags, ++number);
            } else {
                integers(++number, element.type(), tags);
            }
            integers(element.group());
            integers(new int[tags - 1]);
            element.nodes().forEach(node -> integers((int) tag(node)));
            endRow();
        }
        put("\n$EndElements\n");
    }

    private long tag(int node) {
        long step = has(Trait.VERSION_4) && !has(Trait.SHORT_SIZES) ? 1L << 40 : 100_003;
        return 1 + node * (has(Trait.SPARSE_TAGS) ? step : 1);
    }

    private void sizes(long... values) {
        for (long value : values) {
            word(value, has(Trait.SHORT_SIZES) ? 4 : 8, Long.toString(value));
        }
    }

    private void integers(int... values) {
        for (int value : values) {
            word(value, 4, Integer.toString(value));
        }
    }

    private void reals(double[] values) {
        for (double value : values) {
            word(Double.doubleToLongBits(value), 8, Double.toString(value));
        }
    }

    private void word(long bits, int length, String text) {
        if (has(Trait.BINARY)) {
            boolean big = has(Trait.BIG_ENDIAN);
            ByteBuffer word = ByteBuffer.allocate(8).order(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            out.write(word.putLong(bits).array(), big ? 8 - length : 0, length);
        } else {
            put(text + " ");
        }
    }

    private void endRow() {
        put(has(Trait.BINARY) ? "" : "\n");
    }

    private void put(String text) {
        out.writeBytes((has(Trait.CRLF) ? text.replace("\n", "\r\n") : text).getBytes(StandardCharsets.UTF_8));
    }

    private boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
