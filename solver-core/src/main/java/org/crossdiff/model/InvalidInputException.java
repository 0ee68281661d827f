package org.crossdiff.model;

/** Input that cannot be solved as given. The message says what is wrong and how to mend it. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String setting;

    /** Blames {@code setting}, a dotted name as in a case file, such as {@code boundary.left}. */
    public InvalidInputException(String setting, String message) {
        super(message);
        this.setting = setting;
    }

    /** Returns the dotted name of the setting at fault, such as {@code initial.CO2} or {@code mesh.cells}. */
    public String setting() {
        return setting;
    }
}
