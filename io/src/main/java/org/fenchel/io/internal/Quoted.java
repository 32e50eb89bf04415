package org.fenchel.io.internal;

import java.util.Locale;

/** Shows a piece of a user's file in a message: short, and unable to steer a terminal. */
public final class Quoted {
  private static final int LONGEST = 40;

  private Quoted() {}

  public static String of(String text) {
    StringBuilder shown = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), LONGEST); i++) {
      char c = text.charAt(i);
      boolean invisible =
          Character.isISOControl(c)
              || Character.getType(c) == Character.FORMAT
              || (c != ' ' && Character.isSpaceChar(c));
      shown.append(invisible ? String.format(Locale.ROOT, "<U+%04X>", (int) c) : String.valueOf(c));
    }
    return shown.append(text.length() > LONGEST ? "...\"" : "\"").toString();
  }
}
