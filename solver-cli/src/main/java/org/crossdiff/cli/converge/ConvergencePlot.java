package org.crossdiff.cli.converge;

import java.util.Arrays;
import java.util.Locale;

/** Error against cells on logarithmic axes. It is SVG, which needs neither a display nor fonts to write. */
final class ConvergencePlot {
    private static final int LEFT = 76;
    private static final int RIGHT = 496;
    private static final int TOP = 44;
    private static final int BOTTOM = 324;
    private static final int LABEL_ROOM = 36;
    private static final String LINE = "#0072b2";
    private static final String GUIDE = "#5b6575";
    private static final String RULE = "#e2e5ea";

    private final StringBuilder svg = new StringBuilder();
    private final int[] cells;
    private final double[] errors;
    private final int lowDecade;
    private final int highDecade;

    private ConvergencePlot(int[] cells, double[] errors) {
        this.cells = cells;
        this.errors = errors;
        double[] logs = Arrays.stream(errors)
                .filter(error -> error > 0)
                .map(Math::log10)
                .toArray();
        lowDecade = (int) Math.floor(Arrays.stream(logs).min().orElse(-1));
        highDecade = (int) Math.floor(Arrays.stream(logs).max().orElse(-1)) + 1;
    }

    /** Takes rising numbers of cells. An error of 0 has no place on the axis, and is left out. */
    static String svg(String title, int[] cells, double[] errors) {
        ConvergencePlot plot = new ConvergencePlot(cells, errors);
        plot.add("<svg xmlns='http://www.w3.org/2000/svg' width='520' height='380' viewBox='0 0 520 380'"
                + " font-family='sans-serif' font-size='13' fill='#1b2230' text-anchor='middle'>");
        plot.add("<rect width='520' height='380' fill='white'/>");
        plot.add("<text x='%d' y='26' font-size='15' font-weight='bold'>%s</text>", (LEFT + RIGHT) / 2, escape(title));
        plot.addAxes();
        plot.addGuide();
        plot.addErrors();
        plot.add("</svg>");
        return plot.svg.toString();
    }

    private void addAxes() {
        int step = 1 + (highDecade - lowDecade) / 12;
        for (int decade = lowDecade; decade <= highDecade; decade += step) {
            double y = y(Math.pow(10, decade));
            add("<path d='M%d %.1fH%d' stroke='%s'/>", LEFT, y, RIGHT, RULE);
            add("<text x='%d' y='%.1f' text-anchor='end'>1e%d</text>", LEFT - 8, y + 4, decade);
        }
        double labelled = 0;
        for (int count : cells) {
            add("<path d='M%.1f %dV%d' stroke='%s'/>", x(count), TOP, BOTTOM, RULE);
            if (x(count) - labelled >= LABEL_ROOM) {
                labelled = x(count);
                add("<text x='%.1f' y='%d'>%d</text>", labelled, BOTTOM + 18, count);
            }
        }
        add("<path d='M%d %dV%dH%d' fill='none' stroke='%s'/>", LEFT, TOP, BOTTOM, RIGHT, GUIDE);
        add("<text x='%d' y='%d'>cells along x, N</text>", (LEFT + RIGHT) / 2, BOTTOM + 42);
        add("<text transform='translate(20 %d) rotate(-90)'>L1 error</text>", (TOP + BOTTOM) / 2);
    }

    /** A second-order line from just below the first point, as far as the plot goes. */
    private void addGuide() {
        double start = errors[0] / 2;
        if (start > Math.pow(10, lowDecade)) {
            double ratio =
                    Math.min((double) cells[cells.length - 1] / cells[0], Math.sqrt(start / Math.pow(10, lowDecade)));
            String style = "stroke='" + GUIDE + "' stroke-dasharray='6 4'";
            add(
                    "<path d='M%.1f %.1fL%.1f %.1f' %s/>",
                    x(cells[0]), y(start), x(cells[0] * ratio), y(start / (ratio * ratio)), style);
            add("<path d='M%d %dh28' %s/>", RIGHT - 150, TOP + 16, style);
            add("<text x='%d' y='%d' text-anchor='start'>slope of 1/N&#178;</text>", RIGHT - 114, TOP + 20);
        }
    }

    private void addErrors() {
        StringBuilder points = new StringBuilder();
        for (int i = 0; i < cells.length; i++) {
            if (errors[i] > 0) {
                add("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>", x(cells[i]), y(errors[i]), LINE);
                points.append(String.format(Locale.ROOT, " %.1f,%.1f", x(cells[i]), y(errors[i])));
            }
        }
        add(
                "<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>",
                points.toString().strip(), LINE);
    }

    private double x(double count) {
        double margin = 1.25;
        double share =
                Math.log(margin * count / cells[0]) / Math.log(margin * margin * cells[cells.length - 1] / cells[0]);
        return LEFT + share * (RIGHT - LEFT);
    }

    private double y(double error) {
        return BOTTOM - (Math.log10(error) - lowDecade) / (highDecade - lowDecade) * (BOTTOM - TOP);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency for one private method.
    private void add(String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("\\p{Cntrl}", " ");
    }
}
