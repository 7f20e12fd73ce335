package io.github.modsys.server;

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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON in and out. Numbers are exact decimals, and never pass through a double. */
final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private Json() {}

  /** Writes maps, lists, text, numbers, flags and null as one line of UTF-8. */
  static byte[] line(Object value) {
    return line(value, false);
  }

  /** As {@link #line}, but with decimals in quotes, since a browser would round them. */
  static byte[] lineForBrowser(Object value) {
    return line(value, true);
  }

  /** As {@link #line}, without the line feed. */
  static byte[] bytes(Object value) {
    byte[] line = line(value);
    return Arrays.copyOf(line, line.length - 1);
  }

  /**
   * Reads one object of numbers, texts and flags.
   *
   * @throws IllegalArgumentException if the bytes are anything else
   */
  static Map<String, Object> flatObject(byte[] bytes) {
    String expected = "send one JSON object, such as {\"preset1\": 50.25}";
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException(expected);
      }
      Map<String, Object> fields = new LinkedHashMap<>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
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

  private static Object scalar(String name, JsonParser parser) throws IOException {
    return switch (parser.nextToken()) {
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_STRING -> parser.getText();
      default ->
          throw new IllegalArgumentException(name + " must be a number, a text, true or false");
    };
  }

  private static byte[] line(Object value, boolean quoteDecimals) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      write(json, value, quoteDecimals);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.append('\n').toString().getBytes(UTF_8);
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
