// A selector in C++, and its adapter:
//   c++ -std=c++17 -O2 -o adapter adapter.cpp && fuss check --cmd ./adapter
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <utility>
#include <vector>

std::vector<size_t> fuss(const std::vector<double>& fitness, size_t count, double eps, long seed) {
  std::mt19937_64 rng(seed);
  std::map<double, std::vector<size_t>> levels;
  for (size_t i = 0; i < fitness.size(); ++i) levels[fitness[i]].push_back(i);
  // Each level ends halfway to the next, measured from the minimum.
  double lowest = levels.begin()->first, offset = 0;
  std::vector<double> borders;
  std::vector<std::vector<size_t>> members;
  for (auto& [value, equals] : levels) {
    double below = std::exchange(offset, value - lowest);
    if (!members.empty()) borders.push_back((below + offset) / 2);
    members.push_back(equals);
  }
  std::uniform_real_distribution<double> target(-eps / 2, offset + eps / 2);
  std::vector<size_t> drawn;
  while (drawn.size() < count) {
    auto border = std::lower_bound(borders.begin(), borders.end(), target(rng));
    auto& equals = members[border - borders.begin()];
    drawn.push_back(equals[std::uniform_int_distribution<size_t>(0, equals.size() - 1)(rng)]);
  }
  return drawn;
}

// Requests hold no spaces and no key twice, so a search for the key does for a JSON parser.
char* field(std::string& line, const std::string& key) {
  return line.data() + line.find('"' + key + "\":") + key.size() + 3;
}

int main() {
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line); std::cout << "}" << std::endl) {
    std::cout << R"({"id":)" << std::atol(field(line, "id"));
    if (line.find(R"("op":"hello")") != std::string::npos) {
      std::cout << R"(,"result":{"protocol":1,"capabilities":["draws","single","eps","seed"]})";
      continue;
    }
    // NaN and the infinities come as strings, at which strtod stops.
    std::vector<double> fitness;
    char* at = field(line, "fitness");
    while (*at == '[' || *at == ',') fitness.push_back(std::strtod(at + 1, &at));
    double eps = std::atof(field(line, "eps"));
    if (at[-1] == '[' || *at != ']' || *field(line, "eps") == '"' || eps < 0) {
      std::cout << R"(,"refused":"needs finite fitness values and eps >= 0")";
      continue;
    }
    size_t count = std::atol(field(line, "count"));
    char separator = '[';
    std::cout << R"(,"result":)";
    for (size_t index : fuss(fitness, count, eps, std::atol(field(line, "seed"))))
      std::cout << std::exchange(separator, ',') << index;
    std::cout << ']';
  }
}
