package org.crossdiff.cli.mesh;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.crossdiff.internal.mesh.MeshGeometry;

/** The cells' outlines, with each named boundary in a colour of its own. */
final class MeshPicture {
    private static final int SIDE = 1000;
    private static final int MARGIN = 20;
    private static final int ROW = 24;
    private static final int LEGEND_COLUMNS = 4;
    private static final int MOST_LABELS = 60;
    private static final int LONGEST_LABEL = 24;
    private static final int FONT_SIZE = 15;

    /** The height at which the cells of a 1D mesh are drawn. */
    private static final int STRIP = 40;

    /** The Okabe-Ito colours, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0xD55E00, 0x0072B2, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0xF0E442};

    private final MeshGeometry mesh;
    private final boolean planar;
    private final double left;
    private final double top;
    private final double scale;
    private final int legendTop;
    private final int height;
    private final List<Layer> layers = new ArrayList<>();
    private final List<String> labels = new ArrayList<>();
    private boolean lacksLabels;

    MeshPicture(MeshGeometry mesh) {
        this.mesh = mesh;
        planar = mesh.centres().length == 2;
        DoubleSummaryStatistics x = range(mesh.shapes(), 0);
        DoubleSummaryStatistics y = range(mesh.shapes(), planar ? 1 : 0);
        scale = SIDE / Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
        left = (x.getMin() + x.getMax() - SIDE / scale) / 2;
        top = y.getMax();
        legendTop = 2 * MARGIN + (planar ? (int) (scale * (top - y.getMin())) : STRIP);
        MeshGeometry.BoundaryFaces boundary = mesh.boundary();
        float hairline = (float) Math.min(1, 100 / Math.sqrt(mesh.volumes().length));
        layers.add(new Layer(0x707880, hairline, cellEdges()));
        layers.add(new Layer(
                0, 1.5f, faces(IntStream.range(0, boundary.cell().length).toArray())));
        addNames(boundary);
        height = legendTop + ROW * ((labels.size() + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS) + MARGIN / 2;
    }

    private void addNames(MeshGeometry.BoundaryFaces boundary) {
        BitSet drawn = new BitSet();
        for (int name = 0; name < boundary.names().size(); name++) {
            List<Line2D> lines = faces(boundary.members()[name]);
            if (name < MOST_LABELS) {
                String label = Presentation.printable(boundary.names().get(name));
                labels.add(
                        label.codePointCount(0, label.length()) <= LONGEST_LABEL
                                ? label
                                : label.substring(0, label.offsetByCodePoints(0, LONGEST_LABEL)) + "...");
                lines.add(new Line2D.Float(labelX(name) - 28, labelY(name) - 5, labelX(name) - 8, labelY(name) - 5));
            }
            // A name that shares faces with an earlier one is drawn thinner, so that both show.
            boolean shares = Arrays.stream(boundary.members()[name]).anyMatch(drawn::get);
            Arrays.stream(boundary.members()[name]).forEach(drawn::set);
            layers.add(new Layer(COLOURS[name % COLOURS.length], shares ? 2 : 5, lines));
        }
    }

    static DoubleSummaryStatistics range(MeshGeometry.Shapes shapes, int axis) {
        return Arrays.stream(shapes.corners())
                .mapToDouble(point -> shapes.points()[axis][point])
                .summaryStatistics();
    }

    void writePng(Path file) throws IOException {
        BufferedImage image = new BufferedImage(SIDE + 2 * MARGIN, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        canvas.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, image.getWidth(), height);
        for (Layer layer : layers) {
            canvas.setColor(new Color(layer.colour()));
            canvas.setStroke(new BasicStroke(layer.width(), BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
            layer.lines().forEach(canvas::draw);
        }
        drawLabels(canvas);
        canvas.dispose();
        try (OutputStream out = Files.newOutputStream(file)) {
            ImageIO.write(image, "png", out);
        }
    }

    /** Returns whether a PNG was drawn without its names, as the machine cannot draw text. */
    boolean lacksLabels() {
        return lacksLabels;
    }

    private void drawLabels(Graphics2D canvas) {
        try {
            canvas.setColor(Color.BLACK);
            canvas.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, FONT_SIZE));
            for (int label = 0; label < labels.size(); label++) {
                canvas.drawString(labels.get(label), labelX(label), labelY(label));
            }
        } catch (RuntimeException | LinkageError | InternalError noFonts) {
            // Which of these comes depends on the JDK, and on whether the fonts or their libraries are missing.
            lacksLabels = true;
        }
    }

    void writeSvg(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 " + (SIDE + 2 * MARGIN) + " " + height
                    + "' font-family='sans-serif' font-size='" + FONT_SIZE + "' stroke-linecap='round'>\n"
                    + "<rect width='100%' height='100%' fill='white'/>\n");
            for (Layer layer : layers) {
                String colour = Integer.toHexString(1 << 24 | layer.colour()).substring(1);
                out.write("<path stroke='#" + colour + "' stroke-width='" + layer.width() + "' d='");
                for (Line2D line : layer.lines()) {
                    out.write("M" + pair(line.getX1(), line.getY1()) + "L" + pair(line.getX2(), line.getY2()));
                }
                out.write("'/>\n");
            }
            for (int label = 0; label < labels.size(); label++) {
                String text = labels.get(label)
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;");
                out.write("<text x='" + labelX(label) + "' y='" + labelY(label) + "'>" + text + "</text>\n");
            }
            out.write("</svg>\n");
        }
    }

    private List<Line2D> cellEdges() {
        MeshGeometry.Shapes shapes = mesh.shapes();
        double[][] points = shapes.points();
        List<Line2D> lines = new ArrayList<>();
        for (int cell = 0; cell < mesh.volumes().length; cell++) {
            int end = shapes.start()[cell + 1];
            for (int i = shapes.start()[cell], before = end - 1; i < end; before = i++) {
                int a = shapes.corners()[before];
                int b = shapes.corners()[i];
                if (!planar) {
                    float level = MARGIN + (i == end - 1 ? STRIP : 0);
                    lines.add(tick(points[0][a]));
                    lines.add(new Line2D.Float(pixelX(points[0][a]), level, pixelX(points[0][b]), level));
                } else if (a < b) {
                    // The neighbour has this edge the other way round, and the boundary is drawn separately.
                    lines.add(line(points[0][a], points[1][a], points[0][b], points[1][b]));
                }
            }
        }
        return lines;
    }

    private List<Line2D> faces(int[] faces) {
        MeshGeometry.BoundaryFaces boundary = mesh.boundary();
        List<Line2D> lines = new ArrayList<>();
        for (int face : faces) {
            double x = boundary.midpoints()[0][face];
            if (planar) {
                double y = boundary.midpoints()[1][face];
                double dx = -boundary.normal()[1][face] * boundary.area()[face] / 2;
                double dy = boundary.normal()[0][face] * boundary.area()[face] / 2;
                lines.add(line(x - dx, y - dy, x + dx, y + dy));
            } else {
                lines.add(tick(x));
            }
        }
        return lines;
    }

    private Line2D tick(double x) {
        return new Line2D.Float(pixelX(x), MARGIN, pixelX(x), MARGIN + STRIP);
    }

    private Line2D line(double x1, double y1, double x2, double y2) {
        return new Line2D.Float(pixelX(x1), pixelY(y1), pixelX(x2), pixelY(y2));
    }

    private float pixelX(double x) {
        return (float) (MARGIN + scale * (x - left));
    }

    private float pixelY(double y) {
        return (float) (MARGIN + scale * (top - y));
    }

    private static float labelX(int label) {
        return MARGIN + 28f + label % LEGEND_COLUMNS * ((float) SIDE / LEGEND_COLUMNS);
    }

    private float labelY(int label) {
        int row = label / LEGEND_COLUMNS;
        return legendTop + FONT_SIZE + (float) ROW * row;
    }

    private static String pair(double x, double y) {
        return Math.round(100 * x) / 100.0 + " " + Math.round(100 * y) / 100.0;
    }

    private record Layer(int colour, float width, List<Line2D> lines) {}
}
