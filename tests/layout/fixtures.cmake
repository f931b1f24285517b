add_test(NAME Headers.DefineNoNameTwice
         COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_LIST_DIR}/unique_names_test.py)
