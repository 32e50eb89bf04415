package org.fenchel.io.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The class names that one thread has met, so that it decodes each of them once. */
@SuppressWarnings("ByteBufferBackingArray")
public final class Vocabulary {
  private static final Set<String> NO_VALUE =
      Set.of("", "?", "na", "n/a", "#n/a", "nan", "null", "inf", "infinity");

  private final Map<ByteBuffer, String> known = new HashMap<>();

  /** Tells whether a word is one of the ways to write a missing or infinite value. */
  public static boolean isNoValue(String word) {
    boolean signed = word.length() > 1 && (word.charAt(0) == '-' || word.charAt(0) == '+');
    return NO_VALUE.contains(word.substring(signed ? 1 : 0).toLowerCase(Locale.ROOT));
  }

  /** Returns the name in a range of the text, or null if that cannot be a label in LIBSVM text. */
  @Nullable String find(ByteBuffer text, int from, int to) {
    String name = known.get(text.limit(to).position(from));
    text.clear();
    if (name != null) {
      return name;
    }
    name = Encodings.decode(text.array(), from, to);
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c == ':' || c == ',' || c == ';' || Character.isISOControl(c) || c == '\ufeff') {
        return null;
      }
    }
    if (isNoValue(name)) {
      return null;
    }
    known.put(ByteBuffer.wrap(Arrays.copyOfRange(text.array(), from, to)), name);
    return name;
  }
}
