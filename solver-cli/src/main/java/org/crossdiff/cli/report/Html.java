package org.crossdiff.cli.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins a body, its scripts and its data with the style and the charts that all pages share. */
final class Html {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final List<String> SHARED_SCRIPTS = List.of("common.js", "numbers.js", "axes.js", "chart.js");

    private Html() {}

    /** The data goes in last, so that nothing a user wrote is taken for a placeholder. */
    static String page(String body, List<String> scripts, PageData data) {
        String script = Stream.concat(SHARED_SCRIPTS.stream(), scripts.stream())
                .map(Html::resource)
                .collect(Collectors.joining("\n"));
        String library = "/*\n" + resource(UPLOT + "LICENSE") + "\n*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js");
        return resource("shell.html")
                .replace("<!--BODY-->", resource(body))
                .replace("/*STYLE*/", resource(UPLOT + "dist/uPlot.min.css") + "\n" + resource("page.css"))
                .replace("/*LIBRARY*/", library)
                .replace("/*SCRIPT*/", script)
                .replace("/*DATA*/", data.toString());
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(Html.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
