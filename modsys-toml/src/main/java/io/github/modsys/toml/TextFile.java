package io.github.modsys.toml;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;

/** Reads a small file as editors save it: UTF-8 or, with its byte-order mark, UTF-16. */
public final class TextFile {
  private static final int LARGEST = 1024 * 1024;

  private TextFile() {}

  /** Replaces what could break a line of a message or a log. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\p{IsNoncharacter_Code_Point}]", "?");
  }

  /** Returns the file as it is, and refuses one of over 1 MB. */
  public static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST + 1);
      if (bytes.length > LARGEST) {
        throw new IllegalArgumentException(file + " is larger than the limit of 1 MB");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(file + " does not exist", e);
    } catch (AccessDeniedException e) {
      throw new IllegalArgumentException(
          file + " may not be read by this user (permission denied)", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(file + " cannot be read: " + e.getMessage(), e);
    }
  }

  /** Returns the text with no byte-order mark, and a line feed alone at the end of each line. */
  public static String text(Path file) {
    byte[] bytes = bytes(file);
    String text = "";
    // Despite its name, this reader decodes any text: by its byte-order mark, or else as UTF-8.
    try (XmlStreamReader reader = XmlStreamReader.builder().setByteArray(bytes).get()) {
      text = IOUtils.toString(reader).replaceFirst("^\uFEFF+", "").replaceAll("\r\n?", "\n");
      // The reader replaces a byte that is not valid, and this decoder refuses it.
      Charset.forName(reader.getEncoding()).newDecoder().decode(ByteBuffer.wrap(bytes));
    } catch (IOException e) {
      throw notText(file, text, text.indexOf('\uFFFD'));
    }
    if (text.indexOf('\0') >= 0) {
      throw notText(file, text, text.indexOf('\0'));
    }
    return text;
  }

  /** Adds text to the end of a file, in the file's own encoding and line ends, or creates it. */
  public static void append(Path file, String text) throws IOException {
    byte[] old = Files.exists(file) ? bytes(file) : new byte[0];
    try (XmlStreamReader reader = XmlStreamReader.builder().setByteArray(old).get()) {
      String lines = IOUtils.toString(reader).contains("\r\n") ? text.replace("\n", "\r\n") : text;
      Charset charset = Charset.forName(reader.getEncoding());
      Files.writeString(file, lines, charset, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
  }

  private static IllegalArgumentException notText(Path file, String text, int offset) {
    long line = 1 + text.chars().limit(Math.max(0, offset)).filter(c -> c == '\n').count();
    return new IllegalArgumentException(
        "%s, line %s: this is not UTF-8 text; save the file with the encoding UTF-8"
            .formatted(file, line));
  }
}
