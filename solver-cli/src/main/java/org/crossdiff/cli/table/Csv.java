package org.crossdiff.cli.table;

/** How a user's text is written into a CSV file. */
public final class Csv {
    /** A spreadsheet evaluates a cell that starts with one of these. The apostrophe is here so that it reads back. */
    private static final String FORMULA_STARTS = "=+-@\t\r'";

    private static final String NEEDS_QUOTES = ",;\"\t\r\n#";

    private Csv() {}

    /** Returns a cell that holds the text: quoted where needed, and never a spreadsheet formula. */
    public static String quote(String text) {
        String cell = startsFormula(text.stripLeading()) || startsFormula(text) ? "'" + text : text;
        boolean plain = cell.equals(cell.strip());
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = NEEDS_QUOTES.indexOf(cell.charAt(i)) < 0;
        }
        return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }

    /** Removes the apostrophe that {@link #quote} puts before a would-be formula. */
    static String unguard(String cell) {
        if (!cell.startsWith("'")) {
            return cell;
        }
        String text = cell.substring(1);
        return startsFormula(text.stripLeading()) || startsFormula(text) ? text : cell;
    }

    private static boolean startsFormula(String text) {
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
    }
}
