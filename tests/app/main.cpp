#include <gtest/gtest.h>

#include <QApplication>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (GTEST_FLAG_GET(list_tests)) return RUN_ALL_TESTS();
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "default.warning=false");  // The offscreen platform warns of all that it cannot do.
  qunsetenv("QT_QPA_PLATFORMTHEME");
  const QApplication application(argc, argv);
  QApplication::setOrganizationName("pedigree");
  QApplication::setApplicationName("pedigree");
  return RUN_ALL_TESTS();
}
