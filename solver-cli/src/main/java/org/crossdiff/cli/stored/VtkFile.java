package org.crossdiff.cli.stored;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.crossdiff.cli.input.UserError;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Reads VTK XML as a run writes it: uncompressed, with raw little-endian arrays appended. */
final class VtkFile {
    private static final int MAX_XML_BYTES = 1 << 20;
    private static final int MAX_INDEX_BYTES = 1 << 28;
    private static final String APPENDED = "<AppendedData encoding=\"raw\">";

    private final Path path;
    private final Document document;
    private final long dataStart;

    /** An index is XML to its end; a frame only as far as its appended data. */
    VtkFile(Path path, boolean isIndex) {
        this.path = path;
        try (InputStream in = Files.newInputStream(path)) {
            String head =
                    new String(in.readNBytes(isIndex ? MAX_INDEX_BYTES : MAX_XML_BYTES), StandardCharsets.ISO_8859_1);
            int end = head.indexOf(APPENDED);
            require(isIndex || end >= 0);
            dataStart = head.indexOf('_', end) + 1L;
            document = parse(
                    (isIndex ? head : head.substring(0, end) + "</VTKFile>").getBytes(StandardCharsets.ISO_8859_1));
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw unreadable();
        }
    }

    private static Document parse(byte[] xml) throws ParserConfigurationException, IOException, SAXException {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        DocumentBuilder builder = factory.newDocumentBuilder();
        builder.setErrorHandler(new DefaultHandler());
        return builder.parse(new ByteArrayInputStream(xml));
    }

    /** Returns the elements of one name directly inside those of another. */
    List<Element> elements(String parent, String name) {
        List<Element> found = new ArrayList<>();
        NodeList all = document.getElementsByTagName(name);
        for (int i = 0, count = all.getLength(); i < count; i++) {
            if (all.item(i).getParentNode().getNodeName().equals(parent)) {
                found.add((Element) all.item(i));
            }
        }
        return found;
    }

    double[] doubles(Element array) {
        ByteBuffer bytes = bytes(array, "Float64");
        double[] values = new double[bytes.remaining() / Double.BYTES];
        bytes.asDoubleBuffer().get(values);
        return finite(array, values);
    }

    /** Returns the values of some of an array's cells. The others may hold anything, as solids do. */
    double[] doubles(Element array, int count, int[] cells) {
        DoubleBuffer all = bytes(array, "Float64").asDoubleBuffer();
        require(all.remaining() == count);
        return finite(array, Arrays.stream(cells).mapToDouble(all::get).toArray());
    }

    private double[] finite(Element array, double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new UserError(path + ": " + array.getAttribute("Name") + " holds " + value
                        + ", which cannot be compared; the file is damaged, so run its case again");
            }
        }
        return values;
    }

    double time(String text) {
        require(text.matches("[0-9]+(\\.[0-9]*)?([eE][-+]?[0-9]+)?"));
        return Double.parseDouble(text);
    }

    int[] integers(Element array) {
        ByteBuffer bytes = bytes(array, "Int32");
        int[] values = new int[bytes.remaining() / Integer.BYTES];
        bytes.asIntBuffer().get(values);
        return values;
    }

    private ByteBuffer bytes(Element array, String type) {
        Element root = document.getDocumentElement();
        require(array.getAttribute("type").equals(type)
                && array.getAttribute("offset").matches("[0-9]{1,18}")
                && root.getAttribute("byte_order").equals("LittleEndian")
                && root.getAttribute("header_type").equals("UInt64")
                && !root.hasAttribute("compressor"));
        long start = dataStart + Long.parseLong(array.getAttribute("offset"));
        try (FileChannel channel = FileChannel.open(path)) {
            return slice(
                    channel,
                    start + Long.BYTES,
                    slice(channel, start, Long.BYTES).getLong());
        } catch (IOException e) {
            throw unreadable();
        }
    }

    private ByteBuffer slice(FileChannel channel, long start, long length) throws IOException {
        require(length >= 0 && length <= Math.min(Integer.MAX_VALUE, channel.size() - start));
        return channel.map(FileChannel.MapMode.READ_ONLY, start, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    void require(boolean sound) {
        if (!sound) {
            throw unreadable();
        }
    }

    UserError unreadable() {
        return new UserError(path + " is missing, damaged, or not a VTK file that crossdiff wrote;"
                + " name a frame from a run, or export the data as CSV");
    }
}
