#include <rswe/base/parallel.h>

#include <gmock/gmock.h>

int main(int argc, char **argv)
{
  testing::InitGoogleMock(&argc, argv);
  rswe::parallel::set_thread_limit(1);
  const int status = RUN_ALL_TESTS();

  constexpr int skipped = 77;
  return status == 0 && testing::UnitTest::GetInstance()->skipped_test_count() > 0 ? skipped : status;
}
