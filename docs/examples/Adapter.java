// A selector in Java, and its adapter:  fuss check --cmd 'java Adapter.java'
import java.util.*;
import java.util.regex.*;

public class Adapter {
  static int[] select(double[] fitness, int count, double eps, SplittableRandom rng) {
    var levels = new TreeMap<Double, List<Integer>>();
    for (int i = 0; i < fitness.length; i++) // Adding 0.0 makes one key of -0.0 and 0.0.
      levels.computeIfAbsent(fitness[i] + 0.0, value -> new ArrayList<>()).add(i);
    var members = new ArrayList<>(levels.values());
    double[] offsets = levels.keySet().stream().mapToDouble(v -> v - levels.firstKey()).toArray();
    double[] borders = new double[offsets.length - 1];
    Arrays.setAll(borders, k -> (offsets[k] + offsets[k + 1]) / 2);
    int[] drawn = new int[count];
    for (int i = 0; i < count; i++) {
      double target = rng.nextDouble() * (offsets[borders.length] + eps) - eps / 2;
      int place = Arrays.binarySearch(borders, target);
      var equals = members.get(place < 0 ? ~place : place);
      drawn[i] = equals.get(rng.nextInt(equals.size()));
    }
    return drawn;
  }

  // Requests hold no spaces and no key twice, so a search for the key does for a JSON parser.
  static String field(String line, String key) {
    Matcher value = Pattern.compile('"' + key + "\":(?:\\[([^\\]]*)|([^,}]*))").matcher(line);
    value.find();
    return (value.group(1) != null ? value.group(1) : value.group(2)).replace("\"", "");
  }

  static String answer(String line) {
    if (field(line, "op").equals("hello"))
      return "\"result\":{\"protocol\":1,\"capabilities\":[\"draws\",\"single\",\"eps\",\"seed\"]}";
    double[] fitness = Arrays.stream(field(line, "fitness").split(","))
        .filter(word -> !word.isEmpty()).mapToDouble(Double::parseDouble).toArray();
    double eps = Double.parseDouble(field(line, "eps"));
    if (fitness.length == 0 || !Arrays.stream(fitness).allMatch(Double::isFinite) || !(eps >= 0))
      return "\"refused\":\"needs finite fitness values and eps >= 0\"";
    var rng = new SplittableRandom(Long.parseLong(field(line, "seed")));
    int count = Integer.parseInt(field(line, "count"));
    return "\"result\":" + Arrays.toString(select(fitness, count, eps, rng));
  }

  public static void main(String[] arguments) {
    var input = new java.io.BufferedReader(new java.io.InputStreamReader(System.in));
    input.lines().forEach(line -> {
      System.out.println("{\"id\":" + field(line, "id") + "," + answer(line) + "}");
      System.out.flush();
    });
  }
}
