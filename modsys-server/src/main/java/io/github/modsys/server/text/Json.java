package io.github.modsys.server.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** JSON in and out. Numbers are exact decimals, and never pass through a double. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private Json() {}

  /** Writes the same as {@link #line} in ASCII, which every terminal shows, with no line feed. */
  public static String ascii(Object value) {
    return text(value, false, 127);
  }

  /** Writes maps, lists, text, numbers, flags and null as one line of UTF-8. */
  public static byte[] line(Object value) {
    return (text(value, false, 0) + "\n").getBytes(UTF_8);
  }

  /** As {@link #line}, but with decimals in quotes, since a browser would round them. */
  public static byte[] lineForBrowser(Object value) {
    return (text(value, true, 0) + "\n").getBytes(UTF_8);
  }

  /** As {@link #line}, without the line feed. */
  public static byte[] bytes(Object value) {
    return text(value).getBytes(UTF_8);
  }

  public static String text(Object value) {
    return text(value, false, 0);
  }

  /**
   * Reads one object of numbers, texts and flags.
   *
   * @throws IllegalArgumentException if the bytes are anything else
   */
  public static Map<String, Object> flatObject(byte[] bytes) {
    String expected = "send one JSON object, such as {\"preset1\": 50.25}";
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException(expected);
      }
      Map<String, Object> fields = new LinkedHashMap<>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        fields.put(name, scalar(name, parser));
      }
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException(expected + ", and nothing after it");
      }
      return fields;
    } catch (IOException | NumberFormatException e) {
      String why =
          e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e.getMessage();
      throw new IllegalArgumentException("this is not valid JSON (" + why + "): " + expected, e);
    }
  }

  /** Reads JSON as maps, lists, texts, exact numbers and flags. A map or a list may hold null. */
  public static Object read(byte[] bytes) throws IOException {
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      parser.nextToken();
      return value(parser);
    } catch (IllegalArgumentException e) {
      throw new IOException(e);
    }
  }

  private static Object value(JsonParser parser) throws IOException {
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        fields.put(name, valueOrNull(parser));
      }
      return fields;
    }
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      List<@Nullable Object> elements = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        elements.add(valueOrNull(parser));
      }
      return elements;
    }
    return scalar("a value", parser);
  }

  private static @Nullable Object valueOrNull(JsonParser parser) throws IOException {
    return parser.hasToken(JsonToken.VALUE_NULL) ? null : value(parser);
  }

  private static Object scalar(String name, JsonParser parser) throws IOException {
    return switch (Objects.requireNonNullElse(parser.currentToken(), JsonToken.VALUE_NULL)) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_STRING -> parser.getText();
      default ->
          throw new IllegalArgumentException(name + " must be a number, a text, true or false");
    };
  }

  /** Escapes the characters above {@code highest}, unless that is zero. */
  private static String text(Object value, boolean quoteDecimals, int highest) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(json.setHighestNonEscapedChar(highest), value, quoteDecimals);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonGenerator json, @Nullable Object value, boolean quoteDecimals)
      throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        json.writeFieldName(String.valueOf(field.getKey()));
        write(json, field.getValue(), quoteDecimals);
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object element : list) {
        write(json, element, quoteDecimals);
      }
      json.writeEndArray();
    } else if (value instanceof BigDecimal number) {
      if (quoteDecimals) {
        json.writeString(number.toPlainString());
      } else {
        json.writeNumber(number.toPlainString());
      }
    } else {
      json.writeObject(value);
    }
  }
}
