fn main() {
    cis_explorer::tmp()
}
