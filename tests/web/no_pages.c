const char exadevs_web_pack[] = "";
