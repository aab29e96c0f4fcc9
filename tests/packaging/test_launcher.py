from launcher import hide_own_libraries


def test_other_programs_get_the_library_path_that_the_user_had() -> None:
    plain = {"LD_LIBRARY_PATH": "/cadesk", "QT_PLUGIN_PATH": "/cadesk/plugins", "LANG": "C"}
    custom = {"LD_LIBRARY_PATH": "/cadesk:/mine", "LD_LIBRARY_PATH_ORIG": "/mine"}
    hide_own_libraries(plain)
    hide_own_libraries(custom)
    assert (plain, custom) == ({"LANG": "C"}, {"LD_LIBRARY_PATH": "/mine"})
