// Finding the graph among the readmes and side files that collections publish with it.
#include <fmt/format.h>

#include <filesystem>

#include "io/bytes/compression.hpp"
#include "io/bytes/container.hpp"
#include "io/files/parts.hpp"
#include "io/files/read_graph.hpp"
#include "io/files/signatures.hpp"
#include "io/table/profile.hpp"

namespace mloga::io {
namespace {

namespace fs = std::filesystem;

bool is_side_file(const fs::path& path) {
  const std::string name = lower_case(path.filename().string());
  const std::string extension = extension_of(name);
  if (name.starts_with('.') || name == "_success" || path.string().starts_with("__MACOSX") ||
      name.starts_with("ent.") || name.starts_with("meta.") || name.starts_with("readme") ||
      is_one_of(extension, ".html .htm .md .pdf .png .bib .py .m .xyz .npy .properties .offsets .mapping .map")) {
    return true;
  }
  // SuiteSparse's NAME/NAME.mtx comes with NAME/NAME_b.mtx and the like.
  if (extension == ".mtx")
    return name.starts_with(lower_case(path.parent_path().filename().string()) + "_") && path.has_parent_path();
  std::string spaced = name;
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return c == '.' || c == '_' || c == '-'; }, ' ');
  const std::vector<std::string_view> words = words_of(spaced);
  const auto has_word = [&](std::string_view list) {
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return is_one_of(word, list); });
  };
  if (name.starts_with("out.") || is_one_of(extension, ".edges .edgelist")) return false;
  return has_word(
             "labels label attrs attributes idx indicator types feat features featnames egofeat circles cmty readme "
             "mapping mappings idmap") ||
         path.parent_path().filename() == "mapping" ||
         (has_word("license licence citation nodes node nodename vertices names coord coords target metadata groups") &&
          !has_word("edges edge edgelist links"));
}

/// Whether the text has the signature of a graph, or rows of numbers, or several rows of one width.
bool may_be_graph(const std::string& name, Source& source) {
  const std::string_view start = source.peek(std::size_t{1} << 16);
  if (const Signature* signature = binary_signature({start, false, {}})) return signature->format.has_value();
  try {
    TextReader text(name, open_bytes(start));
    if (const Signature* signature = text_signature({text.head(), false, extension_of(name)})) {
      return signature->format.has_value();
    }
    const Sample sample = take_sample(text);
    const Profile profile(sample.rows);
    const auto is_regular = [&](const Row& row) { return row.cells.size() == profile.width; };
    if (profile[0].is_numeric() && profile[1].is_numeric()) return true;
    return profile.width >= 2 && (sample.rows.size() > 2 || profile.width == 2) &&
           3 * std::ranges::count_if(sample.rows, is_regular) >= 2 * std::ssize(sample.rows);
  } catch (const Error&) {
    return false;
  }
}

/// 2 for the member's whole path, 1 for its last part, and otherwise 0.
int closeness(const fs::path& member, const fs::path& wanted) {
  return member.lexically_normal() == wanted.lexically_normal() ? 2 : (member.filename() == wanted ? 1 : 0);
}

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t most = 20;
  std::vector<std::string> shortened;
  for (const std::string& name : std::span(names).first(std::min(most, names.size()))) shortened.push_back(shown(name));
  return fmt::format("{}{}", fmt::join(shortened, ", "),
                     names.size() > most ? fmt::format(" and {} more", names.size() - most) : "");
}

Fault no_graph_among(const std::vector<std::string>& members, const std::string& wanted) {
  if (!wanted.empty()) return Fault("there is no {}; pass --member with one of {}", shown(wanted), listed(members));
  const bool is_sparse_matrix = std::ranges::count(members, "format.npy") > 0;
  if (is_sparse_matrix &&
      std::ranges::all_of(members, [](const std::string& member) { return member.ends_with(".npy"); })) {
    return Fault(
        "this is a SciPy .npz file, which mloga does not read; save it with "
        "scipy.io.mmwrite(name, scipy.sparse.load_npz(file))");
  }
  return Fault("no file here looks like a graph; pass --member with one of {}", listed(members));
}

/// A hard link's bytes have gone by under an earlier name, so the file is read again.
NamedGraph read_link(const std::string& name, const std::string& target, const std::vector<std::string>& members,
                     ReadOptions options) {
  const auto first = std::ranges::find_if(members, [&](const std::string& member) {
    return closeness(member, target) == 2 || closeness(member, options.member) > 0;
  });
  if (!fs::is_regular_file(name) || std::ranges::count(members, target) != 1 || closeness(*first, options.member) > 0) {
    throw Fault("{} is a link to {}; pass that to --member", shown(options.member), shown(target));
  }
  options.member = target;
  return read_stream(name, open_file(name), options);
}

/// Reads the parts that start at `entry`, and leaves there the next file that is not one of them.
NamedGraph read_parts_among(const std::string& name, Container& container, std::optional<Container::Entry>& entry,
                            const ReadOptions& options) {
  const std::optional<std::string> table = table_of_part(entry.value().name);
  const auto is_skipped = [](const fs::path& file) {
    return is_side_file(file) || file.filename().string().starts_with('_');
  };
  bool is_first = true;
  const auto next = [&]() -> PartFile {
    while (!std::exchange(is_first, false) && (entry = container.next()) && table_of_part(entry->name) != table &&
           is_skipped(entry->name)) {
    }
    if (!entry || table_of_part(entry->name) != table) return {};
    if (!entry->link_target.empty()) throw Fault("{} is a link; unpack the parts", shown(entry->name));
    return {fmt::format("{}({})", name, entry->name), entry->name, container.open()};
  };
  return read_parts(name, next, false, options);
}

}  // namespace

/// The stream cannot be read twice, so the first candidate is read before it is known to be the only one.
NamedGraph read_member(const std::string& name, std::unique_ptr<Source> source, const ReadOptions& options) {
  constexpr int unlikely = 1;  // a member's rank as a candidate is this, or this and its closeness
  Container container(std::move(source));
  std::vector<std::string> members;
  std::vector<std::string> best;
  int best_rank = unlikely;
  std::string link_target;
  NamedGraph graph;
  std::exception_ptr refusal;
  std::vector<std::string> remarks;
  ReadOptions holding = options;
  holding.notify = [&](const std::string& remark) { remarks.push_back(remark); };
  bool has_moved_on = false;
  for (auto entry = container.next(); entry; entry = std::exchange(has_moved_on, false) ? entry : container.next()) {
    const std::string& member = members.emplace_back(entry->name);
    if (options.member.empty() && table_of_part(member) && !is_side_file(fs::path(member).parent_path())) {
      if (best_rank > unlikely)
        throw Fault("there are several graphs here: {}; unpack it, and name one", listed({best[0], member}));
      graph = read_parts_among(name, container, entry, holding);
      has_moved_on = true;
      best_rank = unlikely + 1;
      best = {fs::path(member).parent_path()};
      refusal = nullptr;
      continue;
    }
    const bool is_link = !entry->link_target.empty();
    if (options.member.empty() ? is_link || is_side_file(member) : closeness(member, options.member) == 0) continue;
    std::unique_ptr<Source> bytes = decompressed(container.open());
    const int rank =
        unlikely + (options.member.empty() ? static_cast<int>(options.format || may_be_graph(member, *bytes))
                                           : closeness(member, options.member));
    if (rank < best_rank) continue;
    if (std::exchange(best_rank, rank) < rank) best.clear();
    const bool replaces =
        std::erase_if(best, [&](const std::string& other) { return closeness(other, member) == 2; }) > 0;
    best.push_back(member);
    if (best.size() > 1) continue;
    link_target = entry->link_target;
    remarks.clear();
    if (replaces) tell(holding.notify, name, shown(member) + " is there more than once; the last was read");
    try {
      refusal = nullptr;
      if (!is_link) graph = read_plain_stream(fmt::format("{}({})", name, member), std::move(bytes), holding);
    } catch (const Error&) {
      refusal = std::current_exception();
    }
  }
  if (best_rank > unlikely && best.size() > 1)
    throw Fault("there are several graphs here: {}; pass --member NAME", listed(best));
  if (best.size() != 1) throw no_graph_among(members, options.member);
  // Where nothing looks like a graph, the only other file's refusal says why.
  if (refusal) std::rethrow_exception(refusal);
  if (best_rank == unlikely) throw no_graph_among(members, options.member);
  if (const std::string nodes = fs::path(best[0]).replace_extension(".v");
      options.member.empty() && std::ranges::count(members, nodes) > 0) {
    throw Fault("{} may list nodes that have no edge; pass --member {} to read the edges alone", shown(nodes), best[0]);
  }
  if (!link_target.empty()) return read_link(name, link_target, members, options);
  if (options.notify) std::ranges::for_each(remarks, options.notify);
  if (members.size() > 1 && options.member.empty()) tell(options.notify, name, "read " + shown(best[0]));
  return graph;
}

}  // namespace mloga::io
