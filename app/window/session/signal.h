// Tells listeners that something has happened. It does the one thing that we need of Qt's signals, without moc.
#pragma once

#include <QObject>
#include <QPointer>
#include <functional>
#include <utility>
#include <vector>

namespace pedigree::gui {

template <typename... Arguments>
class Signal {
 public:
  // The listener is called for as long as `owner` lives.
  void connect(QObject* owner, std::function<void(Arguments...)> listener) {
    std::erase_if(listeners_, [](const Listener& entry) { return entry.first.isNull(); });
    listeners_.emplace_back(owner, std::move(listener));
  }

  void operator()(Arguments... arguments) const {
    const std::vector<Listener> present = listeners_;  // A listener may add another.
    for (const auto& [owner, listener] : present) {
      if (!owner.isNull()) listener(arguments...);
    }
  }

 private:
  using Listener = std::pair<QPointer<QObject>, std::function<void(Arguments...)>>;
  std::vector<Listener> listeners_;
};

}  // namespace pedigree::gui
