foreach(script groundpipe-plot groundpipe-sync-clock)
  configure_file(${script} ${PROJECT_BINARY_DIR}/bin/${script} COPYONLY)
  install(PROGRAMS ${script} TYPE BIN)
endforeach()

# bash-completion loads the file that is named after the command.
foreach(main ${mains})
  get_filename_component(tool ${main} NAME_WE)
  install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${tool})
endforeach()

install(DIRECTORY examples TYPE DOC)
install(FILES ../README.md TYPE DOC)
install(FILES ../man/report.png DESTINATION ${CMAKE_INSTALL_DOCDIR}/man)
