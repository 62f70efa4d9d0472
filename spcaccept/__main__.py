from spcaccept.cli import main

main()
